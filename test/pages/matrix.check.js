import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readMatrixMarket, readNpy } from 'gridsolve';
import { expect, test } from 'vitest';
import { downloadsOf, scratchFolder } from './downloads.js';
import { race, startRace, textOf } from './racing.js';
import { useSite } from './site.js';
import {
  cellsCutOnPhone,
  choose,
  chosenText,
  colourDistance,
  loseDevice,
  notice,
  pixels,
  press,
  readout,
} from './visitor.js';

const open = useSite();

const N = 20;
const rows = Array.from({ length: N }, (_, i) => i + 1);
const BANNER = '%%MatrixMarket matrix coordinate real';
/** The lower half of tridiagonal (−1, 2, −1). With b = 1, x is i(N + 1 − i)/2. */
const STRING = `${BANNER} symmetric\n${N} ${N} ${2 * N - 1}\n${rows.map((i) => `${i} ${i} 2\n${i > 1 ? `${i} ${i - 1} -1\n` : ''}`).join('')}`;
const column = (values) => `%%MatrixMarket matrix array real general\n${values.length} 1\n${values.join('\n')}\n`;

async function drop(page, name, text) {
  await page.evaluate(
    (name, text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.querySelector('h1').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    name,
    text,
  );
  await page.waitForFunction(() => !document.querySelector('[data-notice=file].info'));
}

async function downloadSolution(page) {
  const [[name, text]] = Object.entries(await downloadsOf(page, 'download'));
  return { name, x: (await readMatrixMarket(text)).values };
}

const tickedMethods = (page) => page.$$eval('#race input:checked', (boxes) => boxes.map(({ name }) => name));

const openMethods = (page) =>
  page.$$eval('#race input:enabled', (boxes) => boxes.map(({ name }) => name.replace('race ', '')));

/** The heights of the points of each curve of the solution's charts, upward, by the chart's title. */
const solutionCurves = async (page) =>
  Object.fromEntries(
    await page.$$eval('#solution .charts > svg', (charts) =>
      charts.map((chart) => [
        chart.ariaLabel,
        [...chart.querySelectorAll('[aria-label=line] path')].map((path) =>
          [...path.getAttribute('d').matchAll(/,([\d.-]+)/g)].map(([, y]) => -y),
        ),
      ]),
    ),
  );

const largestError = (x, exact) => Math.max(...rows.map((i) => Math.abs(x[i - 1] / exact(i) - 1)));

test('a dropped matrix is drawn and solved, before and after a lost device', async () => {
  const page = await open('matrix/');
  await page.waitForSelector('[data-gpu=ready]');
  await drop(page, 'string.mtx', STRING);
  const facts = await Promise.all(['rows', 'entries', 'symmetric', 'bandwidth'].map((name) => readout(page, name)));
  expect(facts).toEqual([N, 3 * N - 2, 1, 1]);
  const picture = await pixels(page);
  const entry = (i, j) => picture.at([(j - 0.5) / N, 1 - (i - 0.5) / N]);
  expect(colourDistance(entry(5, 6), entry(15, 14))).toBe(0);
  expect(colourDistance(entry(5, 6), entry(5, 5))).toBeGreaterThan(30);
  expect(colourDistance(entry(5, 6), entry(5, 7))).toBeGreaterThan(30);
  expect(colourDistance(entry(5, 7), entry(15, 3))).toBe(0);

  const results = await race(page, ['CG', 'CG + IC']);
  // b excites half of the modes, and IC(0) of a tridiagonal matrix is its Cholesky factor.
  expect(results.CG).toMatchObject({ outcome: 'converged', iterations: N / 2 });
  expect(results['CG + IC'].outcome).toBe('converged');
  expect(results['CG + IC'].iterations).toBeLessThanOrEqual(3);
  const { name, x } = await downloadSolution(page);
  expect(name).toBe('string-solution.mtx');
  expect(largestError(x, (i) => (i * (N + 1 - i)) / 2)).toBeLessThan(1e-7);
  const saved = await readNpy((await downloadsOf(page, 'download-npy', 1, null))['string-solution.npy']);
  expect([...saved.values]).toEqual([...x]);
  const [heights] = (await solutionCurves(page))['Solution against row'];
  const shape = (values) => values.map((value) => (value - values[0]) / (values[N / 2] - values[0]));
  expect(shape(heights)).toEqual(shape([...x]).map((value) => expect.closeTo(value, 3)));

  await choose(page, 'rhs', 'wave');
  expect(await solutionCurves(page)).toEqual({});
  const newer = ['Auto', 'Direct', 'CG + SPAI', 'CG + AMG', 'MINRES', 'LSQR'];
  const known = await race(page, newer);
  for (const method of newer) {
    expect(known[method].outcome, method).toBe('converged');
    // The condition number is 178, and the tolerance 1e-8.
    expect(known[method].error, method).toBeLessThan(1e-5);
    expect(known[method].estimate, method).toBeGreaterThanOrEqual(known[method].error);
    expect(known[method].estimate, method).toBeLessThan(1e-3);
    expect(known[method].setup, method).toBeGreaterThan(0);
  }
  expect(known.Auto.text).toMatch(/chose \w+/);
  await choose(page, 'answer', 'CG + SPAI');
  const wave = rows.map((i) => 1 + Math.sin((6 * Math.PI * (i - 1)) / N) / 2);
  const misses = (await downloadSolution(page)).x.map((value, i) => Math.abs(value - wave[i]));
  expect(known['CG + SPAI'].error).toBeCloseTo(Math.max(...misses) / Math.max(...wave), 14);
  expect(await solutionCurves(page)).toMatchObject({
    'Solution against row': { length: 2 },
    'Error against row': [{ length: N }],
  });

  await loseDevice(page);
  await drop(page, 'b.mtx', column(rows.map((i) => (i === N ? N + 1 : 0))));
  expect((await race(page, ['CG'])).CG.outcome).toBe('converged');
  expect(largestError((await downloadSolution(page)).x, (i) => i)).toBeLessThan(1e-7);
});

test('a bad file is explained as text, and the matrix before it stays', async () => {
  const page = await open('matrix/', { webgpu: false });
  await drop(page, '<b>string</b>.mtx', STRING);
  expect(await textOf(page, '#name')).toBe('<b>string</b>.mtx');

  await drop(page, '<i>broken</i>.mtx', `${BANNER} general\n2 2 2\n1 1 1\n2 2 <i>x</i>\n`);
  expect(await notice(page, 'file')).toMatch(/^<i>broken<\/i>\.mtx: .*line 4/i);
  expect(await page.$('#name b, #notices i')).toBeNull();
  await drop(page, 'short.mtx', column([1, 2, 3]));
  expect(await notice(page, 'file')).toMatch(/needs 20 rows.*has 3/);
  expect(await readout(page, 'rows')).toBe(N);

  await page.waitForSelector('[data-notice=cpu]');
  expect(await chosenText(page, 'sample')).toBe('Choose a sample…');
  await drop(page, 'singular.mtx', `${BANNER} general\n2 2 2\n1 1 1\n2 1 1\n`);
  expect(await tickedMethods(page), 'suggested for an unsymmetric matrix').toContain('race GMRES');
  expect((await race(page, ['Direct'])).Direct).toMatchObject({
    outcome: 'refused',
    text: expect.stringMatching(/singular/),
  });
  expect(await page.$('[name=download]:disabled')).not.toBeNull();
  await drop(page, 'string.mtx', STRING);
  expect(await tickedMethods(page)).toEqual(['race Direct']);
});

test('only the methods that suit a matrix are offered, and any shape is solved', async () => {
  const page = await open('matrix/', { webgpu: false });
  await page.waitForSelector('[data-notice=cpu]');
  expect(await page.$('#race input:disabled')).toBeNull();
  for (const [sample, barred, offered, reason] of [
    ['whirl', 'MINRES', 'GMRES + ILU', /need a symmetric matrix/],
    ['drum', 'CG', 'MINRES', /needs a definite matrix/],
    ['fit', 'Direct', 'LSQR', /Only LSQR/],
  ]) {
    await choose(page, 'sample', sample);
    expect(await openMethods(page)).not.toContain(barred);
    expect(await tickedMethods(page)).toContain(`race ${offered}`);
    expect(await textOf(page, '.obstacles')).toMatch(reason);
  }
  await drop(page, 'swap.mtx', `${BANNER} symmetric\n2 2 1\n2 1 1\n`);
  expect(await openMethods(page)).not.toContain('Jacobi');
  expect(await textOf(page, '.obstacles')).toMatch(/divide by the diagonal/);

  // The line nearest to (0, 1), (1, 2) and (2, 6) is 0.5 + 2.5 t.
  await drop(page, 'tall.mtx', `${BANNER} general\n3 2 5\n1 1 1\n2 1 1\n3 1 1\n2 2 1\n3 2 2\n`);
  await drop(page, 'b.mtx', column([1, 2, 6]));
  expect(await notice(page, 'shape')).toMatch(/not square/);
  expect(await openMethods(page)).toEqual(['Auto', 'LSQR']);
  expect((await race(page, ['LSQR'])).LSQR.outcome).toBe('converged');
  expect(await textOf(page, '#race [role=status]')).toMatch(/^LSQR reached the best fit/);
  expect([...(await downloadSolution(page)).x]).toEqual([0.5, 2.5].map((value) => expect.closeTo(value, 7)));

  // x₁ + 2x₂ = 3 holds for all ones, but the solution of least norm is another, and that is no error.
  await drop(page, 'wide.mtx', `${BANNER} general\n1 2 2\n1 1 1\n1 2 2\n`);
  await choose(page, 'rhs', 'product');
  expect((await race(page, ['Auto'])).Auto).not.toHaveProperty('error');
  expect([...(await downloadSolution(page)).x]).toEqual([0.6, 1.2].map((value) => expect.closeTo(value, 7)));
});

test('a long factorisation shows its progress, and can be stopped', async () => {
  const page = await open('matrix/', { webgpu: false });
  await page.waitForSelector('[data-notice=cpu]');
  const [side, size] = [32, 32 ** 3];
  const entries = Array.from({ length: size }, (_, i) => [
    `${i + 1} ${i + 1} 6`,
    ...[1, side, side ** 2].filter((step) => i >= step).map((step) => `${i + 1} ${i + 1 - step} -1`),
  ]).flat();
  await drop(page, 'cube.mtx', `${BANNER} symmetric\n${size} ${size} ${entries.length}\n${entries.join('\n')}\n`);
  await startRace(page, ['Direct']);
  await page.waitForFunction(() => document.querySelector('#race progress')?.value > 0);
  await press(page, 'stop-race');
  await page.waitForSelector('#race[data-race=stopped]');
  expect(await page.$('#race progress, #race table')).toBeNull();
});

test('without WebGPU, a chosen .mtx.gz and every sample are solved on the CPU', async () => {
  const page = await open('matrix/', { webgpu: false });
  await page.waitForSelector('[data-notice=cpu]');
  const path = join(scratchFolder(), 'string.mtx.gz');
  writeFileSync(path, gzipSync(STRING));
  await (await page.$('input[type=file]')).uploadFile(path);
  await page.waitForSelector(`[data-readout=rows][data-value="${N}"]`);
  await choose(page, 'rhs', 'product');
  await race(page, ['Auto']);
  expect(largestError((await downloadSolution(page)).x, () => 1)).toBeLessThan(1e-7);

  const samples = await page.$$eval('[name=sample] option:enabled', (options) => options.map(({ value }) => value));
  for (const sample of samples) {
    await choose(page, 'sample', sample);
    const method = { whirl: 'GMRES', drum: 'MINRES', fit: 'LSQR' }[sample] ?? 'CG';
    // The fit's own b has noise, which no x explains.
    if (sample === 'fit') await choose(page, 'rhs', 'wave');
    const results = await race(page, ['Auto', method]);
    expect([results.Auto.outcome, results[method].outcome], sample).toEqual(['converged', 'converged']);
    expect(await page.$eval('#solution p', ({ dataset }) => Number(dataset.residual))).toBeLessThan(1.01e-8);
  }
  expect(await textOf(page, '#race [role=status]')).toMatch(/on the CPU/);
  expect(await cellsCutOnPhone(page)).toEqual([]);
});
