import { expect, test } from 'vitest';
import { textOf } from './racing.js';
import { PHONE, useSite } from './site.js';
import { changedShare, choose, drag, loseDevice, notice, onCanvas, pixels, press } from './visitor.js';
import { readout, settled, slide, takeReadBacks } from './visitor.js';

const open = useSite();

/** Of the page's first sheet: 5 mm of steel. */
const RIGIDITY = (210e9 * 0.005 ** 3) / (12 * (1 - 0.3 ** 2));
const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'];

async function openPlate(options) {
  const page = await open('plate/', options);
  await choose(page, 'resolution', 'size-65');
  await settled(page);
  return page;
}

async function figure(page, name = 'deflection') {
  await settled(page);
  return readout(page, name);
}

const expectNear = (value, exact, tolerance) => expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);
const loadLabels = (page) => page.$$eval('.handle', (handles) => handles.map((handle) => handle.ariaLabel));
const isViridisYellow = ([r, g, b]) => r > 170 && g > 170 && b < 100;

async function handlePlace(page) {
  const [handle, canvas] = await Promise.all(['.handle', 'canvas'].map(async (s) => (await page.$(s)).boundingBox()));
  const [x, y] = [handle.x + handle.width / 2 - canvas.x, handle.y + handle.height / 2 - canvas.y];
  return [x / canvas.width, 1 - y / canvas.height];
}

test('a dragged load bends the plate, and only ranges are read back', async () => {
  const page = await openPlate();
  const atCentre = await figure(page);
  expectNear(atCentre, (0.005612 * 1000) / RIGIDITY, 0.01);
  expectNear(await figure(page, 'textbook'), (0.005612 * 1000) / RIGIDITY, 1e-9);
  const before = await pixels(page);
  expect(before.share(isViridisYellow)).toBeGreaterThan(0.001);

  await takeReadBacks(page);
  const [x, y] = await handlePlace(page);
  await drag(page, [x, y], [x + 0.17, y]);
  expect(await figure(page)).toBeLessThan(0.8 * atCentre);
  expect(await figure(page, 'textbook')).toBeNaN();
  expect(new Set(await takeReadBacks(page))).toEqual(new Set([16]));
  const after = await pixels(page);
  expect(changedShare(before, after)).toBeGreaterThan(0.1);

  await drag(page, [0.05, 0.9], [0.2, 0.85]);
  await settled(page);
  expect(await takeReadBacks(page), 'an orbit solves nothing').toEqual([]);
  expect(changedShare(after, await pixels(page))).toBeGreaterThan(0.1);

  await page.mouse.click(...(await onCanvas(page, [0.45, 0.4])));
  await settled(page);
  expect(await loadLabels(page)).toHaveLength(2);
  await press(page, 'remove');
  await press(page, 'remove');
  expect(await figure(page)).toBe(0);
  expect(await textOf(page, '[data-readout=deflection]')).toBe('0 mm');
  expect(await textOf(page, '[data-readout=textbook] + .note')).toBe('needs a load');
  expect(await page.$eval('#legend', (legend) => legend.innerText)).toMatch(/^Deflection\s+0 everywhere$/);
});

test('edges, models, materials and colours give the textbook values', async () => {
  const page = await openPlate();
  const expectTextbook = async (tolerance) => expectNear(await figure(page), await figure(page, 'textbook'), tolerance);
  for (const side of ['xMin', 'xMax']) await choose(page, `plate-${side}`, 'simply-supported');
  await expectTextbook(0.01);
  await press(page, 'uniform');
  await expectTextbook(0.003);
  for (const side of ['yMin', 'yMax']) await choose(page, `plate-${side}`, 'simply-supported');
  expectNear(await figure(page), (0.00406235 * 4000) / RIGIDITY, 0.001);
  await expectTextbook(0.001);

  const moment = 0.047886 * 4000;
  await choose(page, 'plate-colour', 'xx');
  expectNear(await figure(page, 'peak'), moment, 0.003);
  expect(await page.$eval('#legend', (legend) => legend.innerText)).toMatch(/Mxx \(N·m\/m\)\s+−19[12]\s.*\s19[12]$/s);
  // The stress is largest in the corners, where the twisting moment is 0.0325·q·a².
  await choose(page, 'plate-colour', 'stress');
  expectNear(await figure(page, 'peak'), (6 * Math.sqrt(3) * 0.0325 * 4000) / 0.005 ** 2, 0.01);

  await slide(page, 'thickness', 0.01);
  expectNear(await figure(page), (0.00406235 * 4000) / (8 * RIGIDITY), 0.001);
  expect(await notice(page, 'linearity')).toBeUndefined();
  await choose(page, 'material', 'acrylic');
  expectNear(await figure(page), (0.00406235 * 4000 * 12 * (1 - 0.37 ** 2)) / (3.2e9 * 0.01 ** 3), 0.001);
  expect(await notice(page, 'linearity')).toMatch(/5\.3 times the thickness/);
  await page.setViewport({ width: 1280, height: 800 });
  for (const selector of ['#readouts', '[data-notice=linearity]']) {
    const bottom = await page.$eval(selector, (part) => part.getBoundingClientRect().bottom + scrollY);
    expect(bottom, selector).toBeLessThanOrEqual(800);
  }

  await choose(page, 'model', 'membrane');
  const tension = (3.2e9 * 0.0005 * 0.01) / (1 - 0.37);
  expectNear(await figure(page), (0.07367135 * 4000) / tension, 0.001);
  for (const side of SIDES) await choose(page, `membrane-${side}`, 'free');
  expect(await notice(page, 'edges')).toMatch(/one held edge/);
  expectNear(await figure(page), 4000 / (2 * tension), 0.001);
});

test('the keyboard moves and removes loads, and a lost device keeps them', async () => {
  const page = await openPlate();
  const atCentre = await figure(page);
  await page.focus('canvas');
  await page.keyboard.press('Tab');
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowUp']) await page.keyboard.press(key);
  const moved = await figure(page);
  expect(await loadLabels(page)).toEqual(['Load of 1.0 kN at x = 0.575 m, y = 0.525 m']);
  expect(moved).toBeLessThan(0.99 * atCentre);

  const before = await pixels(page);
  await loseDevice(page);
  expect(await figure(page)).toBe(moved);
  expect(await notice(page, 'device')).toMatch(/kept your scene/);
  expect(changedShare(before, await pixels(page))).toBeLessThan(0.002);

  await page.keyboard.press('Delete');
  expect(await figure(page)).toBe(0);
  const flat = await pixels(page);
  await page.keyboard.press('ArrowLeft');
  await settled(page);
  expect(changedShare(flat, await pixels(page))).toBeGreaterThan(0.02);
});

test('a finger drags a load on a phone', async () => {
  const page = await openPlate({ viewport: PHONE });
  const atCentre = await figure(page);
  const [x, y] = await handlePlace(page);
  await drag(page, [x, y], [x - 0.2, y]);
  expect(await figure(page)).toBeLessThan(0.8 * atCentre);
});
