import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { root } from '../../scripts/vite/source.js';
import { downloadsOf, readFolder, scratchFolder } from './downloads.js';
import { textOf, tickOnly } from './racing.js';
import { useSite } from './site.js';
import { cellsCutOnPhone, choose, loseDevice, notice, pixels, press } from './visitor.js';

const open = useSite();

const PLOTS = ['study-phases-f32.svg', 'study-speed-up-f32.svg', 'study-times-f32.svg'];

async function startStudy(page, { sizes, methods = ['multigrid'], precisions = ['f32'] }) {
  await page.waitForSelector('button[name=run]:enabled');
  await tickOnly(page, 'size-', sizes);
  await tickOnly(page, 'method-', methods);
  await tickOnly(page, 'precision-', precisions);
  await choose(page, 'repeats', '3');
  await choose(page, 'limit', '60');
  await press(page, 'run');
}

async function ended(page) {
  await page.waitForSelector('[data-study=done], [data-study=stopped]');
  return textOf(page, '#status');
}

const exportedJson = async (page) => JSON.parse((await downloadsOf(page, 'export-json'))['study.json']);

/** What the page and the command must both write for multigrid in f32 at 17 and 33 points a side. */
function expectTinyStudy(files) {
  expect(Object.keys(files).sort()).toEqual([...PLOTS, 'study.csv', 'study.json']);
  const { formatVersion, complete, adapter, measurements } = JSON.parse(files['study.json']);
  expect({ formatVersion, complete }).toEqual({ formatVersion: 1, complete: true });
  expect(measurements.map(({ backend, size, status }) => `${backend} ${size} ${status}`)).toEqual([
    'webgpu 17 ok',
    'cpu 17 ok',
    'webgpu 33 ok',
    'cpu 33 ok',
  ]);
  const gpuPhases = ['setup', 'upload', 'solve', 'readBack', 'total', ...(adapter.timestampQueries ? ['device'] : [])];
  for (const { backend, error, ms } of measurements) {
    expect(error).toBeLessThan(1e-6);
    expect(Object.keys(ms)).toEqual(backend === 'cpu' ? ['setup', 'solve', 'total'] : gpuPhases);
    for (const { median, samples } of Object.values(ms)) expect(samples.toSorted((a, b) => a - b)[1]).toBe(median);
    expect(ms.solve.median).toBeGreaterThan(0);
  }
  expect(files['study.csv'].trim().split('\r\n')).toHaveLength(1 + measurements.length);
  for (const name of PLOTS) expect(files[name], name).toMatch(/<svg [^>]*overflow="visible"/);
  for (const [name, text] of Object.entries(files)) {
    expect(text, name).toContain(adapter.name);
    expect(text.includes('software adapter, not a GPU'), name).toBe(adapter.software);
  }
  return adapter;
}

test('a study runs, is drawn and is exported', async () => {
  const page = await open('study/');
  await startStudy(page, { sizes: [] });
  expect(await notice(page, 'settings')).toMatch(/at least one size/);
  await startStudy(page, { sizes: [17, 33] });
  expect(await ended(page)).toBe('Finished all 4 cases.');
  expect(await page.$eval('progress', ({ value }) => value)).toBe(1);
  expect(await page.$$('#measurements [data-status=ok]')).toHaveLength(4);
  const isMultigridBlue = ([red, green, blue]) => Math.hypot(red - 0x42, green - 0x69, blue - 0xd0) < 30;
  expect((await pixels(page, '#charts > svg')).share(isMultigridBlue)).toBeGreaterThan(0.002);
  const { markers, roomBelowLabel } = await page.$eval('#charts > svg', (chart) => {
    const bottom = (part) => part.getBoundingClientRect().bottom;
    return {
      markers: [...chart.querySelectorAll('[aria-label=dot]')].map((dots) => dots.firstChild.tagName),
      roomBelowLabel: bottom(chart) - bottom(chart.querySelector('[aria-label="x-axis label"]')),
    };
  });
  expect(markers, 'WebGPU and the CPU differ in shape').toEqual(['circle', 'path']);
  expect(roomBelowLabel).toBeGreaterThanOrEqual(0);

  const adapter = expectTinyStudy({
    ...(await downloadsOf(page, 'export-csv')),
    ...(await downloadsOf(page, 'export-json')),
    ...(await downloadsOf(page, 'export-svg', PLOTS.length)),
  });
  expect(await textOf(page, '#adapter')).toBe(adapter.name);
  expect(Boolean(await notice(page, 'software'))).toBe(adapter.software);
  expect(await cellsCutOnPhone(page)).toEqual([]);
});

test('a study that is cancelled, or loses its device, keeps what it has', async () => {
  const page = await open('study/');
  const long = { sizes: [17, 513, 1025], methods: ['jacobi'] };
  await startStudy(page, long);
  await page.waitForSelector('#measurements [data-status=ok]');
  await press(page, 'cancel');
  expect(await ended(page)).toMatch(/^Cancelled after [1-3] of 6/);
  const { complete, measurements } = await exportedJson(page);
  expect([complete, measurements[0].status]).toEqual([false, 'ok']);

  await startStudy(page, long);
  await loseDevice(page);
  expect(await ended(page)).toMatch(/^The device was lost/);
  await startStudy(page, { sizes: [17], methods: ['fft'] });
  expect(await ended(page)).toBe('Finished all 2 cases.');
});

test('without WebGPU the CPU alone is timed, in a worker, and nothing is compared', async () => {
  const page = await open('study/', { webgpu: false });
  const workers = [];
  page.on('workercreated', (worker) => workers.push(worker));
  await startStudy(page, { sizes: [17], precisions: ['df64'] });
  await ended(page);
  const { adapter, comparisons, measurements } = await exportedJson(page);
  expect([adapter, comparisons, workers.length]).toEqual([null, [], 1]);
  expect(measurements.map(({ backend, precision, status }) => `${backend} ${precision} ${status}`)).toEqual([
    'cpu df64 ok',
    'cpu f64 ok',
  ]);
});

const command = (...flags) =>
  promisify(execFile)(process.execPath, ['scripts/run.js', 'study', ...flags], { cwd: root });

test('npm run study writes the same files', async () => {
  const out = scratchFolder();
  const flags = '--sizes 33,17 --methods multigrid --precisions f32 --repeats 3 --limit 60'.split(' ');
  const { stdout } = await command(...flags, '--out', out);
  expect(stdout).toContain(`Adapter: ${expectTinyStudy(readFolder(out)).name}`);
});

test('npm run study explains its flags', async () => {
  expect((await command('--help')).stdout).toMatch(/--sizes[^]*--methods[^]*--out/);
  await expect(command('--sizes', '17,big')).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining("'big'"),
  });
});

test('the two kernel shapes are timed side by side', async () => {
  const page = await open('study/');
  await page.waitForSelector('button[name=shapes]:enabled');
  await press(page, 'shapes');
  await page.waitForSelector('#shapes tbody tr:nth-child(4)', { timeout: 120_000 });
  await page.waitForSelector('button[name=run]:enabled');
  const cells = await page.$$eval('#shapes [data-shape]', (all) => all.map((cell) => cell.textContent));
  expect(cells).toHaveLength(8);
  for (const text of cells) expect(text).toMatch(/^[\d.,]+ ms \d+ %$/);
});
