import { createPlateSolver, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';

const grid = { size: [33, 33] };
const condition = { type: 'dirichlet', value: 1 };
const disc = (cx, radius) => (x, y) => Math.hypot(x - cx, y - 0.5) - radius;
const shaped = (distance, given = condition) => ({ grid, shapes: [{ distance, condition: given }] });
const cylinder = (more, boundary) => ({ grid: { ...grid, coordinates: 'cylindrical', ...more }, boundary });

test.each([
  ['a disc between points', shaped(disc(0.515, 0.01)), /does not resolve shapes\[0\]: .*negative at no point/],
  ['a speck on a point', shaped(disc(0.5, 0.001)), /does not resolve shapes\[0\]: .*thinner than a cell/],
  ['a wall that would leak', shaped((x, y) => Math.abs(x - 0.3 * y - 0.3) - 0.004, { type: 'neumann' }), /thinner/],
  ['a mask for a distance', shaped((x) => x < 0.5), /negative at no point/],
  ['a shape over everything', shaped(disc(0.5, 2)), /cover every point.*sign/],
  ['NaN at a point', shaped((x) => Math.sqrt(x - 0.5) - 0.2), /shapes\[0\].distance is NaN at point/],
  ['NaN on the surface', shaped(disc(0.5, 0.2), { ...condition, value: () => NaN }), /condition.value is NaN at \(/],
  ['a short array', shaped([1, -1]), /shapes\[0\].distance has length 2/],
  ['no distance', shaped(undefined), /shapes\[0\].distance must be/],
  ['no condition', { grid, shapes: [{ distance: disc(0.5, 0.2) }] }, /shapes\[0\].condition must be an object/],
  ['a periodic shape', shaped(disc(0.5, 0.2), { type: 'periodic' }), /'floating'/],
  ['a floating side', { grid, boundary: { type: 'floating' } }, /boundary.type is 'floating'/],
  ['a floating value', shaped(disc(0.5, 0.2), { type: 'floating', value: 1 }), /takes no value/],
  ['a flux that is no number', shaped(disc(0.5, 0.2), { type: 'floating', flux: '1' }), /flux must be a finite/],
  ['a negative alpha', shaped(disc(0.5, 0.2), { type: 'robin', alpha: (x) => x - 0.5 }), /alpha is -0/],
  ['one shape for a list', { grid, shapes: { distance: 1, condition } }, /shapes must be an array/],
  [
    'a floating body inside an insulator',
    {
      grid,
      shapes: [
        { distance: disc(0.5, 0.3), condition: { type: 'neumann' } },
        { distance: disc(0.5, 0.1), condition: { type: 'floating' } },
      ],
    },
    /shapes\[1\] floats, but other bodies cover/,
  ],
  [
    'a negative radius',
    cylinder({
      domain: [
        [-1, 1],
        [0, 1],
      ],
    }),
    /negative radius/,
  ],
  ['a 3D cylinder', cylinder({ size: [9, 9, 9] }), /two axes/],
  ['a periodic radius', cylinder({}, { type: 'periodic' }), /cannot be periodic/],
  ['a held axis', cylinder({}, { xMin: condition }), /xMin is the axis/],
  ['other coordinates', cylinder({ coordinates: 'polar' }), /'cartesian', 'cylindrical'/],
])('%s is refused', async (_, problem, message) => {
  const error = await failureOf(async () => createPoissonSolver(await cpuContext(), problem));
  expect([error.code, error.message]).toEqual(['invalid-input', expect.stringMatching(message)]);
});

test('what cannot take shapes or a radius says so', async () => {
  const context = await cpuContext();
  const floating = shaped(disc(0.5, 0.2), { type: 'floating' });
  await expect(createPoissonSolver(context, floating, { method: 'fft' })).rejects.toThrow(/with shapes/);
  await expect(createPoissonSolver(context, floating, { method: 'sor' })).rejects.toThrow(/floating body/);
  await expect(createPoissonSolver(context, cylinder(), { method: 'fft' })).rejects.toThrow(/cylindrical/);
  await expect(createPlateSolver(context, { grid: cylinder().grid, rigidity: 1 })).rejects.toThrow(/Cartesian/);
});

test('a refused update leaves the solver as it was', async () => {
  const solver = await owned(createPoissonSolver(await cpuContext(), shaped(disc(0.5, 0.2))));
  const before = await solver.solve(1);
  await expect(solver.update({ shapes: [{ distance: disc(0.5, 2), condition }] })).rejects.toThrow(/cover every/);
  expect((await solver.solve(1)).solution).toEqual(before.solution);
});
