import { expect, test } from 'vitest';
import { luSolver } from '../../src/dense/small.js';
import { describePlate } from '../../src/plate/description.js';
import { platePencil } from '../../src/plate/pencil.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { plateOn, SLAB } from './cases.js';

function denseOf({ diagonal, offsets, columns, values }) {
  const size = diagonal.length;
  const dense = new Float64Array(size * size);
  diagonal.forEach((entry, row) => {
    dense[size * row + row] = entry;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) dense[size * row + columns[at]] = values[at];
  });
  return dense;
}

test('K⁻¹·M·u, with the rigid columns eliminated, is the deflection under density·u', async () => {
  const problem = { ...SLAB, grid: { size: [12, 10], spacing: [0.2, 0.25] }, supports: SLAB.supports.slice(0, 4) };
  const density = Float64Array.from({ length: 120 }, (_, at) => 2 + Math.sin(at));
  const { stiffness, mass, indices, expand } = platePencil(describePlate(problem), density);
  const [size, weights] = [indices.length, denseOf(mass)];
  const u = randomValues(size);
  const forces = Float64Array.from(u, (_, row) =>
    u.reduce((sum, value, n) => sum + weights[size * row + n] * value, 0),
  );
  const plate = await plateOn(await cpuContext(), problem, 'f64');
  const { solution } = await plate.solve(expand(u).map((value, at) => density[at] * value));
  expect(relativeError(expand(luSolver(denseOf(stiffness), size)(forces)), solution)).toBeLessThan(1e-10);
});
