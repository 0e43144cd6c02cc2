import { describe, expect, test } from 'vitest';
import { createModalSolve } from '../../src/grid/spectral/modal-solve.js';
import { createSineTransform } from '../../src/grid/spectral/sine-transform.js';
import { benefitsFromRefinement, spectralObstacle } from '../../src/grid/spectral/spectral-inverse.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { cpuContext } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { runOn } from '../support/twins.js';
import { applyInverse, AXES, boundaryOf, discretised, expectExactInverse, randomUnknowns } from './inverse-checks.js';

const context = await cpuContext();
const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

describe.each(['node', 'cell'])('it inverts the stencil of a %s grid', (centering) => {
  const check = (size, axes, reaction) => {
    const grid = { size, centering, spacing: [0.1, 0.17, 0.06].slice(0, size.length) };
    return expectExactInverse(context, { grid, boundary: boundaryOf(axes), coefficient: 3, reaction }, 'f64', 1e-12);
  };
  const least = ([lower, upper]) =>
    centering === 'cell' || lower === 'periodic' ? 1 : lower === 'dirichlet' && upper === lower ? 3 : 2;

  test.each(AXES)('in 1D between %s and %s, from the smallest size up', async (...axis) => {
    for (let n = least(axis); n < 50; n++) for (const reaction of [0, 5]) await check([n], [axis], reaction);
  });

  test('in 2D and 3D with every mix of sides', async () => {
    for (const x of AXES) {
      for (const y of AXES) {
        for (const size of [
          [least(x), least(y)],
          [least(x), 9],
          [12, 7],
          [42, 43],
        ])
          await check(size, [x, y], 0);
        for (const z of AXES) await check([5, 4, 7], [x, y, z], z === x ? 2 : 0);
      }
    }
  });
});

test('as a preconditioner it is symmetric and positive, with zeros where there is no unknown', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const system = discretised(randomProblem(seed).problem);
    if (system.unknowns < 2) continue;
    const { rowScale } = system.stencil();
    const [x, y] = [1, 2].map((seed) => randomUnknowns(system, seed));
    const apply = async (r) => (await applyInverse(context, system, 'f64', r)).z;
    const [mx, my] = [await apply(x), await apply(y)];
    expect(Math.abs(dot(mx, y) - dot(x, my))).toBeLessThan(1e-12 * Math.sqrt(dot(mx, x) * dot(my, y)));
    expect(mx.every((value, i) => rowScale[i] || value === 0)).toBe(true);
    if (system.regions().count > 0) continue;
    // The weights are what a singular box would map to 0.
    const weights = Float64Array.from(rowScale, (scale) => scale && 1 / scale);
    expect(dot(await apply(weights), weights)).toBeGreaterThan(1e-3);
  }
});

test.each([
  [{ coefficient: 2, reaction: 1, boundary: { type: 'neumann' } }, undefined],
  [{ boundary: { xMax: { type: 'robin', alpha: 1 } } }, expect.stringMatching(/Robin/)],
  [{ coefficient: (x) => 1 + x }, expect.stringMatching(/coefficient/)],
  [{ fixed: { where: (x) => x < 0.5 } }, 'fixed points'],
])('it names what keeps it from being exact: %#', (changes, obstacle) => {
  expect(spectralObstacle(discretised({ grid: { size: [9, 9] }, ...changes }))).toEqual(obstacle);
});

test.each([
  [{ grid: { size: [8193, 8193] } }, true],
  [{ grid: { size: [257, 257] }, boundary: { type: 'neumann' } }, true],
  [{ grid: { size: [257, 257] }, boundary: { type: 'neumann' }, reaction: 1e-6 }, false],
  [{ grid: { size: [100_000] }, boundary: { type: 'periodic' } }, false],
])('it knows when f32 refinement would amplify its own rounding: %j', (problem, benefits) => {
  expect(benefitsFromRefinement(discretised(problem), 'f32')).toBe(benefits);
  expect(benefitsFromRefinement(discretised(problem), 'df64')).toBe(true);
});

test('a sine mode transforms to one coefficient, and is divided by its squared eigenvalue', async () => {
  const { grid } = discretised({ grid: { size: [10, 7] } });
  const padded = (value) =>
    Float64Array.from({ length: grid.length }, (_, at) => {
      const [i, j] = [at % grid.pitch, Math.floor(at / grid.pitch)];
      return i % 9 && i < 9 && j % 6 ? value(i, j) : 0;
    });
  const mode = padded((i, j) => Math.sin((Math.PI * 2 * i) / 9) * Math.sin((Math.PI * 5 * j) / 6));
  const { spectrum, solution } = await runOn(context, 'f64', (scope) => {
    const [input, spectrum, solution] = [mode, padded(() => 0), mode].map((values) => scope.upload('f64', values));
    const transform = createSineTransform(scope, grid, 'f64');
    const solve = createModalSolve(scope, grid, 'f64', { conductance: [1, 0.5], power: 2, gain: 3 });
    const run = () => {
      transform(input, spectrum);
      solve(input, solution);
    };
    return { run, outputs: { spectrum, solution } };
  });
  const eigenvalue = 4 * Math.sin(Math.PI / 9) ** 2 + 2 * Math.sin((5 * Math.PI) / 12) ** 2;
  expect(
    relativeError(
      spectrum,
      padded((i, j) => (i === 2 && j === 5 ? 9 * 6 : 0)),
    ),
  ).toBeLessThan(1e-14);
  expect(
    relativeError(
      solution,
      mode.map((value) => (3 * value) / eigenvalue ** 2),
    ),
  ).toBeLessThan(1e-13);
});
