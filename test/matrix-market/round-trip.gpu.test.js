// Runs in the browser too, whose streams and decoders are not Node's.
import { assemble, readMatrixMarket, writeMatrixMarket } from 'gridsolve';
import { expect, test } from 'vitest';
import { failureOf, seededRandom } from '../support/numbers.js';

const bitsOf = (values) => [...new Uint32Array(Float64Array.from(values).buffer)];

function awkwardValues(length) {
  const random = seededRandom(5);
  const values = new Float64Array(Uint32Array.from({ length: 2 * length }, () => random() * 2 ** 32).buffer);
  values.set([0, -0, 5e-324, -2.2e-308, Number.MAX_VALUE, 1e21, 0.1, 2 ** 53]);
  return values.map((value) => (Number.isFinite(value) ? value : 1));
}

test('writing, compressing and reading back keeps every bit', async () => {
  const { matrix } = assemble({ grid: { size: [50, 40] } }, 0);
  const doubles = awkwardValues(matrix.values.length);
  for (const values of [doubles, Float32Array.from(doubles, Math.sin)]) {
    const text = new Blob([writeMatrixMarket({ ...matrix, values })]);
    const packed = await new Response(text.stream().pipeThrough(new CompressionStream('gzip'))).blob();
    const read = await readMatrixMarket(packed);
    expect([read.rows, read.columns, ...read.rowOffsets]).toEqual([matrix.rows, matrix.columns, ...matrix.rowOffsets]);
    expect([...read.columnIndices]).toEqual([...matrix.columnIndices]);
    expect(bitsOf(read.values)).toEqual(bitsOf(values));
  }
});

test('so does a vector', async () => {
  const vector = awkwardValues(100);
  expect(bitsOf((await readMatrixMarket(writeMatrixMarket(vector))).values)).toEqual(bitsOf(vector));
  expect(writeMatrixMarket([...vector])).toBe(writeMatrixMarket(vector));
  expect(() => writeMatrixMarket([1, '2'])).toThrow(/'2' at index 1/);
});

const WIDE = {
  rows: 3,
  columns: 4,
  rowOffsets: Uint32Array.of(0, 0, 2, 2),
  columnIndices: Uint32Array.of(0, 3),
  values: Float64Array.of(1.5, -2),
};

test('the text is the standard form', () => {
  expect(writeMatrixMarket(WIDE)).toBe('%%MatrixMarket matrix coordinate real general\n3 4 2\n2 1 1.5\n2 4 -2\n');
});

test('what could not be read back is refused', async () => {
  for (const bad of [
    { ...WIDE, values: Float64Array.of(1, NaN) },
    { ...WIDE, columns: 3 },
    Float32Array.of(Infinity),
    null,
  ]) {
    expect((await failureOf(() => writeMatrixMarket(bad))).code).toBe('invalid-input');
  }
});
