import { expect, test } from 'vitest';
import { downloadsOf } from './downloads.js';
import { textOf } from './racing.js';
import { PHONE, useSite } from './site.js';
import { changedShare, choose, drag, loseDevice, notice, onCanvas, pixels, press } from './visitor.js';
import { readout, settled, slide, takeReadBacks } from './visitor.js';

const open = useSite();

/** Of the square presets: 5 mm of steel. */
const RIGIDITY = (210e9 * 0.005 ** 3) / (12 * (1 - 0.3 ** 2));
const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'];
const SMALL = { width: 900, height: 640 };

/**
 * This must open for ever. It is 2 m × 1 m under 1 kPa, on a hinge at the left and a column at x = 1.6, with a hole of
 * 0.5 m × 0.25 m at x = 0.5 and 400 N at x = 1.2.
 */
const VERSION_1 =
  '#v1.eyJtb2RlbCI6InBsYXRlIiwidmlldyI6ImxvYWQiLCJtb2RlIjowLCJ3aWR0aCI6MiwiZGVwdGgiOjEsInRoaWNrbmVzcyI6MC4wMiwibW' +
  'F0ZXJpYWwiOiJzdGVlbCIsInN0cmV0Y2giOjAuMDAwNSwiZWRnZXMiOnsicGxhdGUiOnsieE1pbiI6InNpbXBseS1zdXBwb3J0ZWQiLCJ4TWF4' +
  'IjoiZnJlZSIsInlNaW4iOiJmcmVlIiwieU1heCI6ImZyZWUifSwibWVtYnJhbmUiOnsieE1pbiI6ImhlbGQiLCJ4TWF4IjoiaGVsZCIsInlNaW' +
  '4iOiJoZWxkIiwieU1heCI6ImhlbGQifX0sImNvbG91ciI6eyJwbGF0ZSI6ImRlZmxlY3Rpb24iLCJtZW1icmFuZSI6ImRlZmxlY3Rpb24ifSwi' +
  'cHJlc3N1cmUiOjEwMDAsIm93bldlaWdodCI6ZmFsc2UsInBhcnRzIjpbeyJraW5kIjoiY29sdW1uIiwieCI6MS42LCJ5IjowLjV9LHsia2luZC' +
  'I6ImhvbGUiLCJ4IjowLjUsInkiOjAuNSwid2lkdGgiOjAuNSwiZGVwdGgiOjAuMjV9LHsia2luZCI6ImxvYWQiLCJ4IjoxLjIsInkiOjAuNSwi' +
  'Zm9yY2UiOjQwMH1dfQ';
/** By moments about the hinge. */
const columnForce = (x) => (2000 * 1 - 125 * 0.5 + 400 * 1.2) / x;

const sceneOf = (link) => JSON.parse(Buffer.from(link.split('#v1.')[1], 'base64url'));
const linkWith = (changes) =>
  `#v1.${Buffer.from(JSON.stringify({ ...sceneOf(VERSION_1), ...changes })).toString('base64url')}`;

/** A square starts sooner than the page's own slab. */
function squareLink(edge) {
  const edges = { ...sceneOf(VERSION_1).edges, plate: Object.fromEntries(SIDES.map((side) => [side, edge])) };
  return linkWith({ width: 1, thickness: 0.005, edges, parts: [] });
}

async function openPlate({ link = '', preset, points = 33, viewport = SMALL } = {}) {
  const page = await open(`plate/${link}`, { viewport });
  await choose(page, 'resolution', `size-${points}`);
  if (preset) await choose(page, 'preset', preset);
  await settled(page);
  return page;
}

async function figure(page, name = 'deflection') {
  await settled(page);
  return readout(page, name);
}

/** A support's force and moment. */
async function reaction(page, support) {
  await settled(page);
  return page.$$eval(`[data-support=${support}] [data-value]`, (cells) => cells.map((c) => Number(c.dataset.value)));
}

const expectNear = (value, exact, tolerance) => expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);
const labels = (page, kind) => page.$$eval(`.handle.${kind}`, (handles) => handles.map((handle) => handle.ariaLabel));
const frames = (page) => page.$eval('canvas', ({ dataset }) => Number(dataset.frames));
const isViridisYellow = ([r, g, b]) => r > 170 && g > 170 && b < 100;
const type = slide;

async function handlePlace(page, kind) {
  const boxes = [`.handle.${kind}`, 'canvas'].map(async (selector) => (await page.$(selector)).boundingBox());
  const [handle, canvas] = await Promise.all(boxes);
  const [x, y] = [handle.x + handle.width / 2 - canvas.x, handle.y + handle.height / 2 - canvas.y];
  return [x / canvas.width, 1 - y / canvas.height];
}

test('a dragged load bends the plate, and nothing is solved or drawn without need', async () => {
  const page = await openPlate({ link: squareLink('clamped'), preset: 'centre' });
  const atCentre = await figure(page);
  expectNear(atCentre, (0.005612 * 1000) / RIGIDITY, 0.02);
  expectNear(await figure(page, 'textbook'), (0.005612 * 1000) / RIGIDITY, 1e-9);
  const drawn = await frames(page);
  const before = await pixels(page);
  expect(before.share(isViridisYellow)).toBeGreaterThan(0.0005);
  await page.mouse.move(...(await onCanvas(page, [0.45, 0.45])));
  const probe = await page.$eval('#probe', ({ dataset }) => ({ ...dataset }));
  expect(await frames(page)).toBe(drawn);

  // By reciprocity, that place's deflection is the centre's once the load has moved there.
  await takeReadBacks(page);
  await type(page, 'x', probe.x);
  await type(page, 'y', probe.y);
  await press(page, 'add-load');
  await type(page, 'force', 0);
  for (const axis of 'xy') await type(page, axis, 0.5);
  await settled(page);
  expectNear(await page.$eval('#probe', ({ dataset }) => Number(dataset.value)), Number(probe.value), 1e-4);
  expect(new Set(await takeReadBacks(page))).toEqual(new Set([4 * 33 * 33]));

  await choose(page, 'preset', 'centre');
  await settled(page);
  const [x, y] = await handlePlace(page, 'load');
  await drag(page, [x, y], [x + 0.15, y]);
  expect(await figure(page)).toBeLessThan(0.8 * atCentre);
  expect(await figure(page, 'textbook')).toBeNaN();
  const after = await pixels(page);
  expect(changedShare(before, after)).toBeGreaterThan(0.05);

  await takeReadBacks(page);
  await drag(page, [0.05, 0.9], [0.2, 0.85]);
  await settled(page);
  expect(await takeReadBacks(page), 'an orbit solves nothing').toEqual([]);
  expect(changedShare(after, await pixels(page))).toBeGreaterThan(0.05);

  await page.mouse.click(...(await onCanvas(page, [0.45, 0.5])));
  await settled(page);
  expect(await labels(page, 'load')).toHaveLength(2);
  await press(page, 'remove');
  await press(page, 'remove');
  expect(await figure(page)).toBe(0);
  expect(await textOf(page, '[data-readout=deflection]')).toBe('0 mm');
  expect(await textOf(page, '[data-readout=textbook] + .note')).toBe('needs a load');
  expect(await page.$eval('#legend', (legend) => legend.innerText)).toMatch(/^Deflection\s+0 everywhere$/);
});

test('edges, models, materials and colours give the textbook values', async () => {
  const page = await openPlate({ link: squareLink('clamped'), preset: 'uniform', points: 65 });
  const expectTextbook = async (tolerance) => expectNear(await figure(page), await figure(page, 'textbook'), tolerance);
  for (const side of ['xMin', 'xMax']) await choose(page, `plate-${side}`, 'simply-supported');
  await expectTextbook(0.003);
  for (const side of ['yMin', 'yMax']) await choose(page, `plate-${side}`, 'simply-supported');
  expectNear(await figure(page), (0.00406235 * 4000) / RIGIDITY, 0.001);
  await expectTextbook(0.001);
  expectNear((await reaction(page, 'xMax'))[0], 1000, 0.001);

  // The stress is largest in the corners, where the twisting moment is 0.0325·q·a².
  expectNear(await figure(page, 'peak'), (6 * Math.sqrt(3) * 0.0325 * 4000) / 0.005 ** 2, 0.01);
  await choose(page, 'plate-colour', 'xx');
  expectNear(await figure(page, 'peak'), 0.047886 * 4000, 0.003);
  expect(await page.$eval('#legend', (legend) => legend.innerText)).toMatch(/Mxx \(N·m\/m\)\s+−19[12]\s.*\s19[12]$/s);

  await type(page, 'thickness', 10);
  await type(page, 'thickness', -1);
  expect(await textOf(page, '.control small:not(:empty)')).toBe('Type a number from 0.1 to 2000.');
  expectNear(await figure(page), (0.00406235 * 4000) / (8 * RIGIDITY), 0.001);
  expect(await notice(page, 'linearity')).toBeUndefined();
  await choose(page, 'material', 'acrylic');
  expectNear(await figure(page), (0.00406235 * 4000 * 12 * (1 - 0.37 ** 2)) / (3.2e9 * 0.01 ** 3), 0.001);
  expect(await notice(page, 'linearity')).toMatch(/5\.3 times the thickness/);

  await choose(page, 'model', 'membrane');
  const tension = (3.2e9 * 0.0005 * 0.01) / (1 - 0.37);
  expectNear(await figure(page), (0.07367135 * 4000) / tension, 0.001);
  expectNear(await figure(page, 'reactions'), 4000, 0.001);
  for (const side of SIDES.slice(1)) await choose(page, `membrane-${side}`, 'free');
  expectNear(await figure(page), 4000 / (2 * tension), 0.001);
  await choose(page, 'membrane-xMin', 'free');
  await settled(page);
  expect(await notice(page, 'refused')).toMatch(/one held edge/);
});

test('a shelf and a balcony agree with beam theory and with statics', async () => {
  const page = await openPlate({ preset: 'shelf' });
  const onShelf = 1000 + 9.81 * 750 * 0.018;
  const beam = (5 * onShelf * 0.8 ** 4) / 384 / ((3.6e9 * 0.018 ** 3) / 12);
  expectNear(await figure(page), beam, 0.02);
  expectNear(await figure(page, 'textbook'), beam, 1e-9);

  await choose(page, 'preset', 'balcony');
  await type(page, 'depth', 3);
  const onBalcony = 4000 + 9.81 * 2500 * 0.16;
  const [force, moment] = await reaction(page, 'yMax');
  expectNear(force, onBalcony * 4 * 3, 0.001);
  expectNear(moment, (onBalcony * 4 * 3 ** 2) / 2, 0.001);
  for (const side of ['xMin', 'xMax']) await choose(page, `plate-${side}`, 'guided');
  expectNear(await figure(page), (onBalcony * 3 ** 4) / 8 / ((30e9 * 0.16 ** 3) / (12 * (1 - 0.2 ** 2))), 0.003);

  await page.setViewport({ width: 1366, height: 768 });
  expect(await page.$eval('#readouts', (part) => part.getBoundingClientRect().bottom + scrollY)).toBeLessThan(768);
});

test('a version 1 link opens; its column moves by keyboard; a refusal and a lost device keep the picture', async () => {
  const page = await openPlate({ link: VERSION_1 });
  expectNear((await reaction(page, 'column-1'))[0], columnForce(1.6), 0.001);
  expectNear(await figure(page, 'reactions'), 2275, 0.001);
  await page.focus('canvas');
  for (const key of ['Tab', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  expectNear((await reaction(page, 'column-1'))[0], columnForce(1.7), 0.001);
  expect(await labels(page, 'column')).toEqual(['Column 1 at x = 1.7 m, y = 0.5 m, carrying 1.42 kN']);
  await page.waitForFunction((old) => location.hash !== old, {}, VERSION_1);
  expect(await downloadsOf(page, 'download-npy')).toEqual({
    'plate-deflection.npy': expect.stringMatching(/NUMPY.*'shape': \(17, 33\)/s),
  });
  expect((await downloadsOf(page, 'download-vti'))['plate.vti']).toMatch(/Name="deflection".*Name="stress"/s);
  expect(sceneOf(await page.evaluate(() => location.hash)).parts[0]).toEqual({ kind: 'column', x: 1.7, y: 0.5 });

  const good = await figure(page);
  await type(page, 'x', 0.5);
  expect(await figure(page)).toBe(good);
  expect(await notice(page, 'refused')).toMatch(/is in a hole/);
  await page.focus('.handle.column');
  await page.keyboard.press('Delete');
  expect(await figure(page)).toBe(good);
  expect(await notice(page, 'refused')).toMatch(/rotate about the line x = 0/);
  const before = await pixels(page);
  expect(before.share(isViridisYellow)).toBeGreaterThan(0.0005);
  await loseDevice(page);
  expect(await figure(page)).toBe(good);
  expect(await notice(page, 'device')).toMatch(/kept your scene/);
  expect(changedShare(before, await pixels(page))).toBeLessThan(0.002);

  await choose(page, 'plate-xMin', 'clamped');
  expectNear((await reaction(page, 'xMin'))[1], columnForce(1), 0.001);
  expect(await notice(page, 'refused')).toBeUndefined();
});

test('a link that is damaged, hostile or newer leaves a notice and a working page', async () => {
  const page = await openPlate({ link: VERSION_1.slice(0, 200) });
  expect(await notice(page, 'link')).toMatch(/damaged.*cut off/);
  const slab = (3000 + 9.81 * 2500 * 0.22) * (9.6 * 7.2 - 2.4 * 1.2);
  expectNear(await figure(page, 'reactions'), slab, 0.001);
  for (const [link, expected] of [
    [VERSION_1.replace('v1', 'v2'), /newer version \(2\)/],
    [linkWith({ material: '<img src=x>' }), /damaged: material must be one of steel[^<]*$/],
    [linkWith({ width: 1e300 }), /width must be a number/],
    [linkWith({ model: 'constructor' }), /model must be one of/],
    [linkWith({ parts: Array(49).fill({ kind: 'column', x: 0, y: 0 }) }), /at most 48/],
  ]) {
    await page.evaluate((hash) => new Promise((done) => ((window.onhashchange = done), (location.hash = hash))), link);
    expect(await notice(page, 'link')).toMatch(expected);
  }
  expectNear(await figure(page, 'reactions'), slab, 0.001);
});

test('modes have their frequencies in hertz, and a tap rings at the lowest', async () => {
  const page = await openPlate({ link: squareLink('simply-supported') });
  await choose(page, 'view', 'modes');
  const mass = 7850 * 0.005;
  const lowest = Math.PI * Math.sqrt(RIGIDITY / mass);
  expectNear(await figure(page, 'frequency'), lowest, 0.002);
  await press(page, 'mode-4');
  expectNear(await figure(page, 'frequency'), 4 * lowest, 0.005);
  const isSand = ([r, g, b]) => r < 50 && r > g && g > b;
  expect((await pixels(page)).share(isSand)).toBeGreaterThan(0.003);

  await choose(page, 'view', 'ring');
  expect(await figure(page, 'swing')).toBe(0);
  // Every mode that a central tap excites is an odd multiple of the lowest, so all turn over after half its period.
  const turned = page.evaluate(
    () =>
      new Promise((resolve) => {
        const value = (name) => Number(document.querySelector(`[data-readout=${name}]`).dataset.value);
        let first = 0;
        const observer = new MutationObserver(() => {
          first ||= value('swing');
          if (value('swing') >= 0 && value('time') * value('frequency') < 1) return;
          observer.disconnect();
          document.querySelector('[name=pause]').click();
          resolve({ first, time: value('time') });
        });
        observer.observe(document.querySelector('#readouts'), { subtree: true, childList: true });
      }),
  );
  await press(page, 'tap');
  const { first, time } = await turned;
  expectNear(time * lowest, 0.5, 0.1);
  // Until the edges' echoes return, an impulse J moves its place by J/(8·√(D·m)).
  expectNear(first, 1 / (8 * Math.sqrt(RIGIDITY * mass)), 0.1);
  await settled(page);
});

test('on a phone a finger drags a column and cuts a hole, and the figures stay in view', async () => {
  const page = await openPlate({ preset: 'table', viewport: PHONE });
  const total = 300 + 9.81 * 2500 * 0.012 * 1.6 * 0.9;
  expectNear((await reaction(page, 'column-1'))[0], total / 4, 0.001);
  const [x, y] = await handlePlace(page, 'column');
  await drag(page, [x, y], [x + 0.15, y + 0.05]);
  expect((await reaction(page, 'column-1'))[0]).toBeGreaterThan(1.05 * (total / 4));

  await choose(page, 'tool', 'hole');
  await drag(page, [0.56, 0.55], [0.65, 0.62]);
  expect(await figure(page, 'reactions')).toBeLessThan(0.995 * total);
  expect(await labels(page, 'hole')).toHaveLength(1);

  const before = await figure(page);
  await page.focus('[name=thickness-slider]');
  await page.keyboard.press('ArrowRight');
  expect(await figure(page)).toBeLessThan(before);
  const [view, figures, slider] = await Promise.all(
    ['canvas', '#readouts', '[name=thickness-slider]'].map(async (selector) => (await page.$(selector)).boundingBox()),
  );
  expect(view.y).toBeGreaterThanOrEqual(0);
  expect(figures.y).toBeGreaterThan(view.y);
  expect(figures.y + figures.height).toBeLessThan(slider.y);
  expect(slider.y + slider.height).toBeLessThanOrEqual(PHONE.height);
});
