import { describe, expect, test } from 'vitest';
import { coarsen, operatorComplexity } from '../../src/amg/coarsen.js';
import { createAmgPreconditioner } from '../../src/amg/hierarchy.js';
import { backendFor } from '../../src/backend/context.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { createAlgebraicHierarchy, gridNetwork } from '../../src/grid/algebraic-hierarchy.js';
import { createPoissonSolver } from '../../src/index.js';
import { Cycle } from '../../src/methods/multigrid/cycle.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { across, checkerboard, discs, maze, porous, randomPhases, ROUGH_MEDIA, wires } from '../support/rough-media.js';
import { runOn } from '../support/twins.js';
import { contractionFactors, multiply } from './contraction.js';
import { randomMedium } from './random-media.js';

const N = { type: 'neumann' };
const AMG = { method: 'cg', preconditioner: 'amg', precision: 'f64' };
const discretised = (problem) => discretise(describeProblem(problem));
const coarsened = (problem) => coarsen(gridNetwork(discretised(problem)), 'semidefinite');
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, at) => value * b[at]));

describe('the coarse levels', () => {
  test('are Pᵀ·A·P', () => {
    const { levels } = coarsened({ ...randomPhases([40, 33], 100), reaction: 0.3 });
    const { offsets, columns, values, coarseSize } = levels[0].interpolation;
    const prolong = (x) =>
      levels[0].network.leak.map((_, row) => {
        let value = 0;
        for (let at = offsets[row]; at < offsets[row + 1]; at++) value += values[at] * x[columns[at]];
        return value;
      });
    const [u, v] = [1, 2].map((seed) => randomValues(coarseSize, seed));
    const fine = dot(prolong(u), multiply(levels[0].network, prolong(v)));
    expect(dot(u, multiply(levels[1].network, v)) / fine).toBeCloseTo(1, 11);
  });

  test('of singular regions do not leak at all', () => {
    const { levels, coarsest } = coarsened({ ...porous([50, 50], 0.35), boundary: { type: 'periodic' } });
    expect(levels.length).toBeGreaterThan(1);
    for (const { leak } of [...levels.map(({ network }) => network), coarsest]) expect(leak.some(Boolean)).toBe(false);
  });

  test('keep a leak of 1e-18 beside links of 1', () => {
    const { coarsest } = coarsened({ ...across([50, 50]), boundary: N, reaction: 1e-18 });
    expect(sum(coarsest.leak) / 2500e-18).toBeCloseTo(1, 12);
  });
});

describe('a cycle', () => {
  const worstFactor = async (problem, precision = 'f64') =>
    // The first cycles amplify the rounding of a rough error's residual, by as much as the contrast.
    Math.max(0, ...(await contractionFactors(await cpuContext(), problem, precision, 9)).slice(3));

  test.each(
    Object.entries({
      'blocks at 1e13': () => checkerboard([64, 64], 1e13, 8),
      'discs at 1e13': () => discs([64, 64], 1e13, 40),
      'wires at 1e13': () => wires([16, 16, 16], 1e13, 80),
      'a maze': () => maze([64, 64]),
      'sealed pockets and points on a torus': () => ({ ...porous([63, 61], 0.45), boundary: { type: 'periodic' } }),
      'a ring of two points': () => ({ grid: { size: [2, 300] }, boundary: { type: 'periodic' } }),
      'an aspect of 1e4': () => ({ grid: { size: [50, 50], spacing: [1e4, 1] }, boundary: { yMin: N, yMax: N } }),
      'a weak Robin side': () => ({
        grid: { size: [49, 49] },
        boundary: { xMin: N, xMax: N, yMin: N, yMax: { type: 'robin', alpha: 1e-6 } },
      }),
      'a long line': () => ({ grid: { size: [20000] }, boundary: { xMax: N } }),
      'a dominant reaction': () => ({ ...across([30, 30]), reaction: 100 }),
      'one unknown': () => ({ grid: { size: [3, 3] } }),
    }),
  )('at least halves the largest error on %s', async (_, build) => {
    expect(await worstFactor(build())).toBeLessThan(0.5);
  });

  test.each([
    ['f32', 1e4],
    ['df64', 1e11],
  ])('does so in %s at a contrast of %d', async (precision, contrast) => {
    expect(await worstFactor(checkerboard([40, 40], contrast, 5), precision)).toBeLessThan(0.5);
  });

  test('does so on random media', async () => {
    for (let seed = 0; seed < 20; seed++) {
      const { problem, label } = randomMedium(seed, 1500);
      expect(await worstFactor(problem), label).toBeLessThan(0.5);
    }
  });

  test('is symmetric, leaves 0 where there is no unknown, and can go on from a correction', async () => {
    const problem = discretised(porous([41, 37], 0.1));
    const { rowScale } = problem.stencil();
    const { labels } = problem.regions();
    const [u, v] = [1, 2].map((seed) =>
      randomValues(rowScale.length, seed).map((x, at) => (labels[at] ? 0 : x * rowScale[at])),
    );
    const { mu, mv, again } = await runOn(await cpuContext(), 'f64', (scope) => {
      const hierarchy = createAlgebraicHierarchy(scope, problem, 'f64');
      const { apply } = createAmgPreconditioner(hierarchy);
      const ones = u.map(() => 1);
      const [ru, rv, mu, mv, again] = [u, v, ones, ones, ones].map((values) => scope.upload('f64', values));
      const run = () => {
        apply(ru, mu);
        apply(rv, mv);
        for (let n = 0; n < 20; n++) new Cycle(hierarchy, 'W').visit(0, ru, again, n === 0);
      };
      return { run, outputs: { mu, mv, again } };
    });
    expect(dot(v, mu) / dot(u, mv)).toBeCloseTo(1, 10);
    expect(mu.filter((value, at) => value !== 0 && !rowScale[at])).toHaveLength(0);
    expect(relativeError(multiply(gridNetwork(problem), again), u)).toBeLessThan(1e-11);
  });

  test('that does not fit one buffer is refused', async () => {
    const backend = await backendFor(await cpuContext(), 'f32');
    backend.maxVectorBytes = 20_000;
    const build = () => createAlgebraicHierarchy(backend.openScope(), discretised(across([50, 50])), 'f32');
    expect((await failureOf(build)).code).toBe('out-of-memory');
  });
});

describe.each([[[96, 96]], [[18, 18, 18]]])("CG with 'amg' on %j cells", (size) => {
  test.each(Object.entries(ROUGH_MEDIA))('takes at most 10 iterations on %s', async (_, build) => {
    const problem = build(size);
    const solver = await owned(createPoissonSolver(await cpuContext(), problem, AMG));
    for (const rhs of [0, randomValues(size.reduce((a, b) => a * b))]) {
      const { converged, iterations } = await solver.solve(rhs, { rtol: 1e-8 });
      expect(converged).toBe(true);
      expect(iterations).toBeLessThanOrEqual(10);
    }
    if (size.length === 2) expect(operatorComplexity(coarsened(problem))).toBeLessThanOrEqual(3);
  });
});
