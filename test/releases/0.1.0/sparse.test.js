import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { createSparseSolver, readMatrixMarket, writeMatrixMarket } from 'gridsolve';
import { expect, test } from 'vitest';
import { expectNear, open } from './common.js';

const matrix = {
  rows: 3,
  columns: 3,
  rowOffsets: Uint32Array.of(0, 2, 5, 7),
  columnIndices: Uint32Array.of(0, 1, 0, 1, 2, 1, 2),
  values: Float64Array.of(4, -1, -1, 4, -0.1, -0.1, 4),
};
const rhs = [2, 6.7, 11.8];

test.each([
  ...['auto', 'jacobi', 'gauss-seidel', 'sor', 'ssor', 'cg', 'bicg', 'bicgstab', 'gmres'].map((method) => ({ method })),
  ...['none', 'jacobi', 'ssor', 'chebyshev', 'ic', 'mic', 'ilu'].map((name) => ({
    method: 'cg',
    preconditioner: name,
  })),
  { method: 'sor', omega: 1.1 },
  { method: 'gmres', restart: 2 },
])('a sparse system is solved with %j', async (options) => {
  const solver = await createSparseSolver(await open(), matrix, { ...options, precision: 'f64' });
  const result = await solver.solve(rhs, { rtol: 1e-10 });
  expect(result.converged).toBe(true);
  if (options.method !== 'auto') expect(result.method).toBe(options.method);
  if (options.preconditioner) expect(result.preconditioner).toBe(options.preconditioner);
  expectNear(result.solution, [1, 2, 3], 1e-9);
});

test('a matrix in f32 needs no options', async () => {
  const solver = await createSparseSolver(await open(), { ...matrix, values: Float32Array.from(matrix.values) });
  expectNear((await solver.solve(rhs)).solution, [1, 2, 3], 1e-6);
});

const stored = (name) => readFileSync(new URL(`data/${name}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');

test('the files that the release wrote are read from text, bytes or a blob, and written alike', async () => {
  const text = stored('matrix.mtx');
  const bytes = new TextEncoder().encode(text);
  for (const input of [text, bytes, bytes.buffer, new Blob([text]), gzipSync(text)]) {
    expect(await readMatrixMarket(input)).toMatchObject(matrix);
  }
  const vector = await readMatrixMarket(stored('vector.mtx'));
  expect(vector).toMatchObject({ rows: 3, columns: 1, values: Float64Array.from(rhs) });
  expect([writeMatrixMarket(matrix), writeMatrixMarket(rhs)]).toEqual([text, stored('vector.mtx')]);
});
