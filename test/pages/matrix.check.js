import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readMatrixMarket } from 'gridsolve';
import { expect, test } from 'vitest';
import { downloadsOf, scratchFolder } from './downloads.js';
import { race, textOf } from './racing.js';
import { useSite } from './site.js';
import { cellsCutOnPhone, choose, chosenText, colourDistance, loseDevice, notice, pixels, readout } from './visitor.js';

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

  await drop(page, 'wide.mtx', `${BANNER} general\n2 3 1\n1 3 1\n`);
  expect(await notice(page, 'shape')).toMatch(/not square/);
  await page.waitForSelector('[data-notice=cpu]');
  expect(await page.$('[name=race]:disabled')).not.toBeNull();
  expect(await textOf(page, '#race [role=status]')).toMatch(/needs a square matrix/);
  expect(await page.$('[name=download]:disabled')).not.toBeNull();

  expect(await chosenText(page, 'sample')).toBe('Choose a sample…');
  expect(await tickedMethods(page), 'suggested for an unsymmetric matrix').toContain('race GMRES');
  await choose(page, 'sample', 'whirl');
  expect((await race(page, ['CG'])).CG.outcome).toBe('refused');
  expect(await page.$('[name=download]:disabled')).not.toBeNull();
  await drop(page, 'string.mtx', STRING);
  expect(await tickedMethods(page)).toEqual(['race CG']);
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
    const { Auto, CG } = await race(page, ['Auto', 'CG']);
    expect([Auto.outcome, CG.outcome], sample).toEqual(['converged', sample === 'whirl' ? 'refused' : 'converged']);
    expect(await page.$eval('#solution p', ({ dataset }) => Number(dataset.residual))).toBeLessThan(1.01e-8);
  }
  expect(await textOf(page, '#race [role=status]')).toMatch(/on the CPU/);
  expect(await cellsCutOnPhone(page)).toEqual([]);
});
