import { readNpy } from 'gridsolve';
import { expect, test } from 'vitest';
import { encodeLink } from '../../examples/common/link.js';
import { downloadsOf } from './downloads.js';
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
  onCanvas,
  pixels,
  press,
  readout,
  settled,
  slide,
  takeReadBacks,
} from './visitor.js';

const open = useSite();

const SIZE = 64;
const PROBED_ROWS = 13;
const WALL = [26, 31, 41];
// The ends of viridis.
const [LOWEST, HIGHEST] = [
  [68, 1, 84],
  [253, 231, 37],
];

async function openLab(options, link = '') {
  const page = await open(`lab/${link}`, options);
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

  const withBoth = await toggle(page, 'charges');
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

const linkTo = (study, frame, paths, frequency = 100) => encodeLink(1, { study, frame, paths, frequency, mode: 1 });
const STILL = { viewport: { width: 700, height: 560 }, reducedMotion: true };
const centreOf = (cell) => (cell + 0.5) / SIZE;

/** The value that the page shows with the pointer at a place. */
async function valueUnder(page, place) {
  await page.mouse.move(...(await onCanvas(page, place)));
  const isNear = (place) => {
    const shown = document.querySelector('[data-readout=probe] + *').textContent.match(/[\d.]+/g);
    return place.every((fraction, axis) => Math.abs(shown?.[axis] - 100 * fraction) < 0.06);
  };
  await page.waitForFunction(isNear, {}, place);
  return readout(page, 'probe');
}

const valueAt = (page, i, j) => valueUnder(page, [centreOf(i), centreOf(j)]);

const chargesOn = (page) =>
  page.$$eval('#charges li', (labels) =>
    labels.map((li) => ({ text: li.textContent, value: Number(li.dataset.value) })),
  );

test('a coaxial cable has its charge and its potential, and two strokes that meet are one electrode', async () => {
  const page = await openLab(STILL);
  await choose(page, 'preset', 'cable');
  await settled(page);
  const charge = (2 * Math.PI * 8.8541878e-12) / Math.log(0.45 / 0.1);
  const [shield, core] = await chargesOn(page);
  expect([shield.text, core.text]).toEqual(['0 V −37.0 pC/m', '1.0 V +37.0 pC/m']);
  expect(Math.abs(core.value / charge - 1)).toBeLessThan(1e-3);
  // The first place is a third of a cell from the core.
  for (const [x, y] of [
    [0.105, 0],
    [0.2, 0.13],
    [-0.3, -0.33],
  ]) {
    const exact = Math.log(0.45 / Math.hypot(x, y)) / Math.log(4.5);
    expect(Math.abs((await valueUnder(page, [0.5 + x, 0.5 + y])) - exact)).toBeLessThan(2e-3);
  }

  await paint(page, 'electrode', { voltage: 1 }, [0.75, 0.5]);
  expect(await chargesOn(page)).toHaveLength(3);
  await paint(page, 'electrode', { voltage: 1 }, [0.5, 0.5], [0.75, 0.5]);
  const [outer, inner, ...others] = await chargesOn(page);
  expect([inner.value / outer.value, others]).toEqual([expect.closeTo(-1, 4), []]);
  await paint(page, 'electrode', { voltage: 1 }, [0.75, 0.5], [0.99, 0.5]);
  expect((await chargesOn(page)).map(({ text }) => text)).toEqual(['0 V shorted', '1.0 V shorted']);
});

const dots = Array.from({ length: 20 }, (_, n) => [0.1 + 0.2 * (n % 5), 0.2 + 0.2 * Math.floor(n / 5)]);
const AWKWARD = {
  'a sliver': [
    ['electrode', 1, 0.1, 0.2, centreOf(20) + 0.098, 0.8, centreOf(20) + 0.098],
    ['erase', 0, 0.2, 0, centreOf(20) + 0.202, 1, centreOf(20) + 0.202],
  ],
  'no room': [['electrode', 1, 1, 0.5, 0.5, 0.5, 0.5]],
  'too many': dots.map((dot) => ['electrode', 1, 0.001, ...dot, ...dot]),
};

test.each(['static', 'wave'])('in the %s study, what cannot be a shape is still solved', async (study) => {
  const page = await openLab(STILL, linkTo(study, 'grounded', []));
  for (const [name, paths] of Object.entries(AWKWARD)) {
    await page.evaluate(
      (link) => new Promise((resolve) => (addEventListener('hashchange', resolve), (location.hash = link))),
      linkTo(study, 'grounded', paths),
    );
    await settled(page);
    expect(await notice(page, 'stepped'), name).toMatch(/stepped edges/);
    if (study === 'wave') await step(page, 2);
    expect(await readout(page, study === 'wave' ? 'peak' : 'probe'), name).toBeGreaterThan(0);
  }
  await choose(page, 'preset', 'maze');
  await settled(page);
  expect(await notice(page, 'stepped')).toBeUndefined();
});

async function step(page, count) {
  await page.$eval('[name=step]', (button, count) => Array.from({ length: count }, () => button.click()), count);
  await settled(page);
}

const clockPasses = (page, time) =>
  page.waitForFunction((time) => document.querySelector('[data-readout=clock]').dataset.value > time, {}, time);

test('a heated block warms as its series says, goes on under the brush, and owns up to a failed step', async () => {
  const page = await openLab(STILL, linkTo('heat', 'grounded', [['source', 50, 1, 0.5, 0.5, 0.5, 0.5]]));
  await step(page, 2);
  await slide(page, 'heat-step', 3);
  await step(page, 6);
  const t = 2 * 4 + 6 * 16;
  expect(await textOf(page, '[data-readout=clock]')).toBe('104 s');
  expect(await textOf(page, '#legend > :first-child')).toBe('Temperature (°C)');
  const [q, k, capacity] = [1e6, 237, 2700 * 897];
  let rise = 0;
  for (let m = 1; m < 200; m += 2) {
    for (let n = 1; n < 200; n += 2) {
      const stiffness = k * Math.PI ** 2 * (m * m + n * n);
      const shape = Math.sin(m * Math.PI * centreOf(6)) * Math.sin(n * Math.PI * centreOf(20));
      rise += ((16 * q * shape) / (Math.PI ** 2 * m * n * stiffness)) * (1 - Math.exp((-stiffness * t) / capacity));
    }
  }
  const shown = await valueAt(page, 6, 20);
  expect(Math.abs((shown - 20) / rise - 1)).toBeLessThan(0.01);

  const files = await downloadsOf(page, 'download-npy', 1, null);
  const saved = await readNpy(files['temperature_C-104s.npy']);
  expect(saved.values[6 + SIZE * 20]).toBeCloseTo(shown, 4);
  const vtk = await downloadsOf(page, 'download-vti');
  expect(vtk['temperature_C-104s.vti']).toMatch(/<CellData.*Name="temperature_C"/s);

  await press(page, 'play');
  await clockPasses(page, t);
  await choose(page, 'paint', 'electrode');
  await drag(page, [0.5, 0.5], [0.5, 0.5]);
  await clockPasses(page, (await readout(page, 'clock')) + 16);
  await press(page, 'play');
  await settled(page);
  expect(await valueAt(page, 31, 31)).toBeCloseTo(120, 3);
  expect(await valueAt(page, 6, 20)).toBeGreaterThan(shown);
  expect(await notice(page, 'step')).toBeUndefined();

  // The stepper's source is spoilt on its way to the device.
  await page.evaluate(() => {
    const { queue } = window.watched.devices[0];
    queue.writeBuffer = (buffer, offset, ...data) =>
      GPUQueue.prototype.writeBuffer.call(
        queue,
        buffer,
        offset,
        ...(buffer.label === 'source' ? [data[0].map(() => NaN)] : data),
      );
  });
  await press(page, 'undo');
  await press(page, 'play');
  await page.waitForSelector('[data-notice=step]');
  await settled(page);
  expect(await notice(page, 'step')).toMatch(/not finite. The run is paused/);
  await page.evaluate(() => delete window.watched.devices[0].queue.writeBuffer);
  await press(page, 'restart');
  await settled(page);
  expect([await readout(page, 'clock'), await valueAt(page, 30, 30), await notice(page, 'step')]).toEqual([
    0,
    20,
    undefined,
  ]);
});

test('a shaken clamp sends a wave at 100 m/s, and a pressure lifts the film by its mass', async () => {
  const paths = [
    ['electrode', 1, 0.025, 0, 0, 0, 1],
    ['source', 200, 0.3, 0.65, 0.5, 0.65, 0.5],
  ];
  const page = await openLab(STILL, linkTo('wave', 'insulated', paths));
  await takeReadBacks(page);
  await step(page, 20);
  expect(Math.max(...(await takeReadBacks(page)))).toBeLessThanOrEqual(PROBED_ROWS * 4 * SIZE);
  expect(await textOf(page, '[data-readout=clock]')).toBe('2.000 ms');
  const [t, omega, damping] = [2e-3, 200 * Math.PI, 60];
  const delay = (centreOf(6) - 0.025) / 100;
  const wave = 1e-3 * Math.sin(omega * (t - delay)) * Math.exp((-damping * delay) / 2);
  expect(Math.abs((await valueAt(page, 6, 10)) / wave - 1)).toBeLessThan(0.02);
  // No wave has reached the middle of the pressed disc: ẅ + γ·ẇ = (p/σ)·sin ωt.
  const lift =
    (400 / 0.26 / (omega ** 2 + damping ** 2)) *
    ((damping * (1 - Math.cos(omega * t))) / omega -
      Math.sin(omega * t) +
      (omega * (1 - Math.exp(-damping * t))) / damping);
  expect(Math.abs((await valueAt(page, 41, 32)) / lift - 1)).toBeLessThan(0.01);
});

test("the drum has a square's modes, follows the drawing, and copes with a loose film and with none", async () => {
  const page = await openLab(STILL, linkTo('modes', 'grounded', []));
  async function frequencyOf(mode) {
    await slide(page, 'mode', mode);
    await settled(page);
    await page.waitForSelector('[data-readout=frequency]:not([data-value=NaN])');
    await settled(page);
    return readout(page, 'frequency');
  }
  // f = (c/2)·√(m² + n²)
  for (const [mode, squares] of [
    [1, 2],
    [2, 5],
    [4, 8],
  ]) {
    expect(Math.abs((await frequencyOf(mode)) / (50 * Math.sqrt(squares)) - 1)).toBeLessThan(1e-3);
  }
  const lined = await pixels(page);
  expect(Math.max(...lined.at([0.5, 0.25]), ...lined.at([0.25, 0.5]))).toBeLessThan(130);
  expect(Math.min(...(await toggle(page, 'nodal-lines')).at([0.5, 0.25]))).toBeGreaterThan(220);

  // A change in mid-search: only the last drawing's modes may show.
  await choose(page, 'preset', 'maze');
  await press(page, 'clear');
  expect(await frequencyOf(1)).toBe(0);
  expect(await textOf(page, '[data-readout=frequency] + .note')).toMatch(/moves as a whole/);
  expect(await frequencyOf(2)).toBeCloseTo(50, 1);

  await page.evaluate(
    (link) => (location.hash = link),
    linkTo('modes', 'grounded', [['wall', 0, 1, 0.5, 0.5, 0.5, 0.5]]),
  );
  await page.waitForSelector('[data-notice=modes]');
  expect(await notice(page, 'modes')).toMatch(/nothing can vibrate/);
  expect(await readout(page, 'frequency')).toBeNaN();
});

test("a drawing comes back from its link, a bad link leaves a working page, and it fits a laptop's screen", async () => {
  const page = await openLab({ viewport: { width: 1366, height: 650 } }, '#v2.e30');
  expect(await notice(page, 'link')).toMatch(/newer version/);
  expect(await readout(page, 'span')).toBeCloseTo(2, 4);
  expect(await page.$eval('#legend', (legend) => legend.getBoundingClientRect().bottom + scrollY)).toBeLessThan(650);

  await paint(page, 'source', { source: 900 }, [0.1, 0.1], [0.8, 0.15]);
  await page.waitForFunction(() => location.hash.startsWith('#v1.'));
  expect(await notice(page, 'link')).toBeUndefined();
  const drawn = await valueAt(page, 20, 8);
  const again = await openLab(STILL, new URL(page.url()).hash);
  expect(await valueAt(again, 20, 8)).toBeCloseTo(drawn, 4);
});
