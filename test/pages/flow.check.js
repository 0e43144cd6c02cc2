import { expect, test } from 'vitest';
import { PHONE, useSite } from './site.js';
import { changedShare, choose, colourDistance, drag, loseDevice, notice, pixels, press } from './visitor.js';
import { readout, settled, takeReadBacks } from './visitor.js';

const open = useSite();

const OBSTACLE = [0x8f, 0x9d, 0xb1];
const isObstacle = (colour) => colourDistance(colour, OBSTACLE) < 4;
const isSmoke = ([r, , b]) => r > 180 && b < 130;
const brightness = ({ colours }) => colours.reduce((sum, [, g]) => sum + g, 0) / colours.length;

/** The page starts paused for a visitor who asks for reduced motion. */
async function openPaused(options) {
  const page = await open('flow/', { reducedMotion: true, ...options });
  await choose(page, 'resolution', 'size-48');
  await settled(page);
  return page;
}

async function step(page, count) {
  for (let i = 0; i < count; i++) {
    await press(page, 'step');
    await settled(page);
  }
}

async function expectMultigridAhead(page) {
  const [before, multigrid, jacobi] = await Promise.all(['before', 'multigrid', 'jacobi'].map((n) => readout(page, n)));
  expect(multigrid).toBeGreaterThan(0);
  expect(multigrid).toBeLessThan(before / 100);
  expect(multigrid).toBeLessThan(jacobi / 10);
}

test('smoke goes round a drawn wall, and multigrid leaves far less divergence than Jacobi', async () => {
  const page = await openPaused();
  const start = await pixels(page);
  expect(start.share(isSmoke)).toBeGreaterThan(0.1);
  expect(isObstacle(start.at([0.6, 0.5]))).toBe(false);

  await drag(page, [0.6, 0.3], [0.6, 0.7]);
  await settled(page);
  await takeReadBacks(page);
  await press(page, 'run');
  await page.waitForFunction(() => document.querySelector('[data-readout=time]').dataset.value > 0.8);
  await press(page, 'run');
  await settled(page);
  expect(new Set(await takeReadBacks(page))).toEqual(new Set([16]));
  await expectMultigridAhead(page);
  const later = await pixels(page);
  expect(isObstacle(later.at([0.6, 0.5]))).toBe(true);
  expect(changedShare(start, later)).toBeGreaterThan(0.2);
  expect(brightness(await pixels(page, '#jacobi'))).toBeGreaterThan(brightness(await pixels(page, '#multigrid')) + 30);

  // Viridis grows greener with speed: the air stalls before the wall, and hurries past its end.
  await choose(page, 'view', 'speed');
  await settled(page);
  const speed = await pixels(page);
  expect(speed.at([0.6, 0.85])[1]).toBeGreaterThan(speed.at([0.57, 0.5])[1] + 80);
});

test('a blocked tunnel says so, and flows again through an erased gap', async () => {
  const page = await openPaused({ viewport: PHONE });
  await drag(page, [0.5, 0.01], [0.5, 0.99]);
  await settled(page);
  expect(await notice(page, 'blocked')).toMatch(/blocked/);
  await choose(page, 'tool', 'erase');
  await drag(page, [0.4, 0.5], [0.6, 0.5]);
  await settled(page);
  expect(await notice(page, 'blocked')).toBeUndefined();
  await step(page, 2);
  await expectMultigridAhead(page);

  // A wall over the outlet leaves the solver no unknown at all.
  await choose(page, 'tool', 'draw');
  for (const end of [0.01, 0.99]) await drag(page, [0.99, 0.5], [0.99, end]);
  await settled(page);
  expect(await readout(page, 'multigrid')).toBe(0);
  await press(page, 'wing');
  await step(page, 2);
  await expectMultigridAhead(page);
});

test('the keyboard draws a wall, which outlives a lost device', async () => {
  const page = await openPaused();
  await page.focus('#tunnel');
  await page.keyboard.down('Shift');
  for (let i = 0; i < 4; i++) await page.keyboard.press('ArrowUp');
  await page.keyboard.up('Shift');
  await settled(page);

  await press(page, 'run');
  await loseDevice(page);
  await press(page, 'run');
  await settled(page);
  await step(page, 2);
  expect(await notice(page, 'device')).toMatch(/kept your scene/);
  await expectMultigridAhead(page);
  const recovered = await pixels(page);
  expect(isObstacle(recovered.at([0.5, 0.6]))).toBe(true);
  expect(recovered.share(isSmoke)).toBeGreaterThan(0.1);
});

test('a slow adapter gets a coarser grid and is told so, unless a resolution is chosen', async () => {
  const page = await open('flow/', { reducedMotion: true, viewport: PHONE });
  await settled(page);
  await page.evaluate(() => {
    const { onSubmittedWorkDone } = GPUQueue.prototype;
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return onSubmittedWorkDone.call(this).then(() => new Promise((resolve) => setTimeout(resolve, 80)));
    };
  });
  await press(page, 'run');
  await page.waitForFunction(() => document.querySelector('#readouts').textContent.includes('96 × 48'));
  await press(page, 'run');
  expect(await notice(page, 'resolution')).toMatch(/lowered to 96 × 48/);
  await page.evaluate(() => {
    const held = new Promise((resolve) => (window.releaseFrames = resolve));
    const { onSubmittedWorkDone } = GPUQueue.prototype;
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return held.then(() => onSubmittedWorkDone.call(this));
    };
  });
  await choose(page, 'resolution', 'size-64');
  const busySign = await page.waitForSelector('.busy', { visible: true });
  await page.evaluate(() => window.releaseFrames());
  await settled(page);
  expect(await busySign.isVisible()).toBe(false);
  expect(await notice(page, 'resolution')).toBeUndefined();
  expect(await page.$eval('#readouts', (list) => list.textContent)).toContain('128 × 64');
});
