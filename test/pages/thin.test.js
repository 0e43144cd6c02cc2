import { expect, test } from 'vitest';
import { thin } from '../../examples/matrix/thin.js';

test('a short vector keeps every finite value', () => {
  expect(thin([3, 3, NaN, -1], 2).map(({ row }) => row)).toEqual([1, 2, 4]);
});

test('a long vector keeps its spikes, in the order of their rows', () => {
  const values = Float64Array.from({ length: 100_003 }, (_, i) => Math.sin(i));
  [values[500], values[501], values[100_002]] = [7, -9, 5];
  const points = thin(values, 200);
  expect(points.length).toBeLessThanOrEqual(400);
  expect(points.filter(({ value }) => Math.abs(value) > 1)).toEqual([
    { row: 501, value: 7 },
    { row: 502, value: -9 },
    { row: 100_003, value: 5 },
  ]);
  expect(points.every(({ row }, i) => i === 0 || row > points[i - 1].row)).toBe(true);
});
