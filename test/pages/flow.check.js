import { readNpy } from 'gridsolve';
import { expect, test } from 'vitest';
import { downloadsOf } from './downloads.js';
import { PHONE, useSite } from './site.js';
import { changedShare, choose, colourDistance, drag, loseDevice, notice, pixels, press } from './visitor.js';
import { readout, settled, slide, takeReadBacks } from './visitor.js';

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

/** Counts what the page asks of WebGPU from now on. The function returned gives the counts since its last call. */
async function watchCalls(page) {
  await page.evaluate(() => {
    const watch = ({ prototype }, method, name, amount = () => 1) => {
      const original = prototype[method];
      prototype[method] = function (...values) {
        window.calls[name] += amount(...values);
        return original.apply(this, values);
      };
    };
    for (const kind of ['Buffer', 'ShaderModule', 'ComputePipeline', 'ComputePipelineAsync']) {
      watch(GPUDevice, `create${kind}`, 'created');
    }
    watch(GPUQueue, 'writeBuffer', 'uploaded', (buffer, offset, data) => data.byteLength);
    watch(GPUQueue, 'submit', 'submits');
    watch(GPUComputePassEncoder, 'dispatchWorkgroups', 'dispatches');
  });
  const take = () =>
    page.evaluate(() => {
      const { calls } = window;
      window.calls = { created: 0, uploaded: 0, submits: 0, dispatches: 0 };
      return calls;
    });
  await take();
  return take;
}

/** The field in view on 96 × 48 cells, as a function of a place in metres. */
async function downloadView(page, view) {
  await choose(page, 'view', view);
  await settled(page);
  const { values, size } = await readNpy((await downloadsOf(page, 'download-npy', 1, null))[`${view}.npy`]);
  expect(size).toEqual([96, 48]);
  return (x, y) => values[Math.floor(48 * x) + 96 * Math.floor(48 * y)];
}

test('bodies move without leaving the GPU, push the air, and may plug the tunnel', async () => {
  const page = await openPaused({ viewport: PHONE });
  const takeCalls = await watchCalls(page);
  await step(page, 1);
  const turning = await takeCalls();
  expect(turning).toMatchObject({ created: 0, submits: 1 });
  expect(turning.uploaded).toBeLessThan(1000);
  expect(await readout(page, 'error')).toBeLessThan(0.05);
  await slide(page, 'spin', 0);
  await step(page, 1);
  expect((await takeCalls()).dispatches).toBeLessThan(turning.dispatches / 2);

  // The cylinder rises by 5 cm in a step of 2 cells of wind. The air ahead of it is pressed, and that behind it drawn.
  await page.focus('[data-body=cylinder]');
  await page.keyboard.press('ArrowUp');
  await settled(page);
  const pressure = await downloadView(page, 'pressure');
  expect(pressure(0.4, 0.62)).toBeNaN();
  // In potential flow the difference is 2ρ·a·R, with a = Δv/Δt. The flow's own pressure is of that order too.
  const timeStep = 2 / 48 / 0.6;
  const impulsive = (2 * 1.2 * 0.09 * 0.05) / timeStep ** 2;
  expect(pressure(0.4, 0.65) - pressure(0.4, 0.45)).toBeGreaterThan(impulsive / 2);
  expect(pressure(0.4, 0.65) - pressure(0.4, 0.45)).toBeLessThan(impulsive * 2);

  // Two walls leave a gap, which the cylinder plugs.
  await drag(page, [0.7, 0.01], [0.7, 0.41]);
  await drag(page, [0.7, 0.99], [0.7, 0.59]);
  await settled(page);
  expect(await notice(page, 'blocked')).toBeUndefined();
  await drag(page, [0.2, 0.55], [0.7, 0.5]);
  await settled(page);
  expect(await notice(page, 'blocked')).toMatch(/blocked/);
  await drag(page, [0.7, 0.5], [0.2, 0.5]);
  await settled(page);
  await step(page, 2);
  expect(await notice(page, 'blocked')).toBeUndefined();
  // All the wind gets through again, and no more.
  const speed = await downloadView(page, 'speed');
  expect(speed(0.05, 0.8)).toBeCloseTo(0.6, 1);
  const { 'flow.vti': vti } = await downloadsOf(page, 'download-vti');
  for (const name of ['velocity', 'pressure', 'vorticity', 'smoke', 'solid']) expect(vti).toContain(`Name="${name}"`);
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
