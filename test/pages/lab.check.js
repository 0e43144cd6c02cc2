import { expect, test } from 'vitest';
import { race, startRace, textOf } from './racing.js';
import { PHONE, useSite } from './site.js';
import {
  cellsCutOnPhone,
  changedShare,
  choose,
  chosenText,
  colourDistance,
  drag,
  loseDevice,
  notice,
  pixels,
  press,
  readout,
  settled,
  slide,
  takeReadBacks,
} from './visitor.js';

const open = useSite();

const SIZE = 64;
const WALL = [26, 31, 41];
// The ends of viridis.
const [LOWEST, HIGHEST] = [
  [68, 1, 84],
  [253, 231, 37],
];

async function openLab(options) {
  const page = await open('lab/', options);
  await choose(page, 'resolution', `size-${SIZE}`);
  await settled(page);
  return page;
}

async function paint(page, kind, settings, from, to = from) {
  await choose(page, 'paint', kind);
  for (const [name, value] of Object.entries(settings)) await slide(page, name, value);
  await drag(page, from, to);
  await settled(page);
}

async function toggle(page, name) {
  await page.click(`input[name=${name}]`);
  await settled(page);
  return pixels(page);
}

test('a painted wall cuts the current between two electrodes, and outlives the device', async () => {
  const page = await openLab();
  await press(page, 'clear');
  await choose(page, 'frame', 'insulated');
  await paint(page, 'electrode', { voltage: 0.6 }, [0.03, 0.01], [0.03, 0.99]);
  await paint(page, 'electrode', { voltage: -0.4 }, [0.97, 0.01], [0.97, 0.99]);
  expect(await readout(page, 'span')).toBeCloseTo(1, 4);

  const withBoth = await pixels(page);
  const withContours = await toggle(page, 'field-lines');
  const plain = await toggle(page, 'contours');
  expect(changedShare(withBoth, withContours)).toBeGreaterThan(0.03);
  expect(changedShare(withContours, plain)).toBeGreaterThan(0.015);
  // Halfway between the plates is the middle of viridis, at any height.
  for (const y of [0.1, 0.5, 0.9]) expect(colourDistance(plain.at([0.5, y]), [33, 145, 140])).toBeLessThan(8);

  await takeReadBacks(page);
  await paint(page, 'wall', { width: 6 }, [0.5, 0.01], [0.5, 0.99]);
  expect(Math.max(...(await takeReadBacks(page)))).toBeLessThan(4 * SIZE * SIZE);
  const walled = await pixels(page);
  expect(colourDistance(walled.at([0.5, 0.5]), WALL)).toBeLessThan(4);
  expect(colourDistance(walled.at([0.4, 0.5]), HIGHEST)).toBeLessThan(4);
  expect(colourDistance(walled.at([0.6, 0.5]), LOWEST)).toBeLessThan(4);

  await loseDevice(page);
  await settled(page);
  expect(await notice(page, 'device')).toMatch(/kept your scene/);
  expect(changedShare(walled, await pixels(page))).toBeLessThan(0.002);

  await press(page, 'undo');
  await settled(page);
  expect(changedShare(plain, await pixels(page))).toBeLessThan(0.002);
});

test('a source painted by touch has the potential of a charged disc, which a conductor round it lowers', async () => {
  const page = await openLab({ viewport: PHONE });
  await choose(page, 'preset', 'empty');
  await settled(page);
  expect(await readout(page, 'span')).toBe(0);
  expect(await textOf(page, '#legend > :last-child')).toBe('0 everywhere');

  const [f, a] = [200, 0.1];
  await paint(page, 'source', { source: f, width: 200 * a }, [0.5, 0.5]);
  // Seen from its centre, a grounded unit square acts as a circle of radius 0.5394.
  const peak = ((f * a * a) / 4) * (1 + 2 * Math.log(0.5394 / a));
  expect(await chosenText(page, 'preset')).toBe('Your own scene');
  const span = await readout(page, 'span');
  expect(Math.abs(span / peak - 1)).toBeLessThan(0.04);

  await paint(page, 'material', { conductivity: 3 }, [0.75, 0.5], [0.99, 0.5]);
  expect(await readout(page, 'span')).toBeLessThan(0.9 * span);
  await choose(page, 'frame', 'insulated');
  await settled(page);
  expect(await notice(page, 'singular')).toMatch(/no outlet/);
});

test('every preset solves, and the CPU agrees', async () => {
  const page = await openLab();
  for (const preset of await page.$$eval('[name=preset] option', (options) => options.map(({ value }) => value))) {
    await choose(page, 'preset', preset);
    await settled(page);
    expect(await textOf(page, '[data-readout=iterations] + .note'), preset).toMatch(/converged$/);
    expect((await readout(page, 'span')) > 0.1, preset).toBe(preset !== 'empty');
  }
  await choose(page, 'preset', 'maze');
  await press(page, 'verify');
  await page.waitForSelector('[data-readout=difference]:not([data-value=NaN])');
  expect(await readout(page, 'difference')).toBeLessThan(1e-5);
  expect(await textOf(page, '[data-readout=difference] + .note')).toMatch(/^agrees/);
  await press(page, 'clear');
  expect(await readout(page, 'difference')).toBeNaN();

  expect(await chosenText(page, 'preset')).toBe('Your own scene');
  expect(await page.$eval('label:has([name=preset])', (menu) => getComputedStyle(menu).opacity)).toBe('1');
  await press(page, 'clear');
  await press(page, 'undo');
  expect(await chosenText(page, 'preset'), 'a second Clear takes no undo step').toBe('Current through a maze');
  await press(page, 'undo');
  expect(await chosenText(page, 'preset')).toBe('Empty box');
});

test('the race ranks the methods, and can be stopped', async () => {
  const page = await openLab();
  const rules = { precision: 'f32', tolerance: '1e-4' };
  const { 'CG + multigrid': fast, CG: slow, FFT: direct } = await race(page, ['CG + multigrid', 'CG', 'FFT'], rules);
  expect([fast.outcome, slow.outcome, direct.outcome]).toEqual(['converged', 'converged', 'refused']);
  expect(Math.max(fast.residual, slow.residual)).toBeLessThanOrEqual(1e-4);
  expect(5 * fast.iterations).toBeLessThan(slow.iterations);
  const curves = await page.$$eval('#race .charts > svg', (charts) =>
    charts.map((chart) => [chart.ariaLabel, chart.querySelectorAll('[aria-label=line] path').length]),
  );
  expect(curves).toEqual([
    ['Residual against iteration', 2],
    ['Residual against time', 2],
  ]);
  expect(await cellsCutOnPhone(page)).toEqual([]);
  expect(await page.$eval('[data-column=solve]', (cell) => getComputedStyle(cell, '::before').content)).toBe('"Solve"');

  await choose(page, 'resolution', 'size-256');
  await settled(page);
  expect(await page.$('#race table')).toBeNull();
  await startRace(page, ['Jacobi'], { precision: 'df64', tolerance: '1e-10' });
  await press(page, 'stop-race');
  await page.waitForSelector('#race[data-race=stopped]');
});
