import { describe, expect, test } from 'vitest';
import { coarseMatrix } from '../../src/grid/black-box-multigrid/coarse-matrix.js';
import { chooseCoarsening } from '../../src/grid/black-box-multigrid/coarsening.js';
import { diagonalOf, linksOf, pointsOf, wrappedIndex } from '../../src/grid/grid-matrix.js';
import { interpolationWeights } from '../../src/grid/black-box-multigrid/interpolation.js';
import { findRepeats } from '../../src/grid/black-box-multigrid/repeats.js';
import { createTransfers } from '../../src/grid/black-box-multigrid/transfer-kernels.js';
import { Cycle } from '../../src/methods/multigrid/cycle.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { runOn } from '../support/twins.js';
import { AWKWARD, discretised, hierarchyOf, randomResidual } from './awkward-problems.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function finestMatrix(problem) {
  const { size, pitch, dimensions } = problem.grid;
  return { size, pitch, links: linksOf(dimensions).slice(0, dimensions), ...problem.stencil() };
}

function multiply(matrix, x) {
  const y = matrix.leak.map((leak, i) => leak * x[i]);
  for (const [i, j, k] of pointsOf(matrix.size)) {
    matrix.links.forEach(([di, dj, dk], link) => {
      const [from, to] = [wrappedIndex(matrix, i, j, k), wrappedIndex(matrix, i + di, j + dj, k + dk)];
      const flow = matrix.conductance[link][from] * (x[from] - x[to]);
      y[from] += flow;
      y[to] -= flow;
    });
  }
  return y;
}

/** Runs the launch that `prepare(scope)` returns from `input` into a new vector, in f64. */
async function applied(prepare, input, length = input.length) {
  const { output } = await runOn(await cpuContext(), 'f64', (scope) => {
    const [launch, from, output] = [prepare(scope), scope.upload('f64', input), scope.vector('f64', length)];
    return { outputs: { output }, run: () => launch(from, output) };
  });
  return output;
}

/** Every grid of a problem, down to a single point, with the transfers to the next. */
function* gridsOf(problem) {
  let coarsening;
  for (let fine = finestMatrix(problem); fine.size.some((n) => n > 1);) {
    coarsening = chooseCoarsening(problem.grid, coarsening);
    const repeats = findRepeats(fine, coarsening);
    const weights = interpolationWeights(fine, coarsening, repeats);
    const coarse = coarseMatrix(fine, coarsening, weights, repeats);
    const transfers = (scope) =>
      createTransfers(scope, 'f64', fine, coarsening, scope.upload('u32', new Uint32Array(weights.buffer)));
    const prolongation = (scope) => {
      const prolong = transfers(scope).prepareProlong(false, false);
      return (from, to) => prolong(to, from);
    };
    yield {
      fine,
      coarse,
      coarsening,
      repeats,
      weights,
      prolong: (x) => applied(prolongation, x, fine.leak.length),
      restrict: (r) => applied((scope) => transfers(scope).restrict, r, coarse.leak.length),
    };
    fine = coarse;
  }
}

const cycleOf = (problem, options) => (scope) => {
  const cycle = new Cycle(hierarchyOf(scope, problem, 'f64', options), 'V');
  return (r, e) => cycle.visit(0, r, e);
};

describe('the coarse grids', () => {
  const small = Array.from({ length: 60 }, (_, seed) => randomProblem(seed).problem);

  test('have the operator PᵀAP', async () => {
    for (const problem of [...small, ...AWKWARD.map(({ problem }) => problem)]) {
      for (const { fine, coarse, prolong, restrict } of gridsOf(discretised(problem))) {
        const x = randomValues(coarse.leak.length);
        const expected = await restrict(multiply(fine, await prolong(x)));
        const errors = multiply(coarse, x).map((value, i) => Math.abs(value - expected[i]));
        expect(Math.max(...errors)).toBeLessThanOrEqual(1e-12 * Math.max(1, ...diagonalOf(coarse)));
      }
    }
  });

  test.each([AWKWARD[3], AWKWARD[4], AWKWARD[9]])('of $name stay exactly singular', async ({ problem }) => {
    for (const { fine, coarse, prolong } of gridsOf(discretised(problem))) {
      expect(coarse.leak.some(Boolean)).toBe(false);
      expect(await prolong(coarse.leak.map(() => 1))).toEqual(diagonalOf(fine).map((entry) => +(entry > 0)));
    }
  });

  test('are the same with and without copying from cell to cell', () => {
    let copied = 0;
    for (const { problem } of AWKWARD) {
      for (const { fine, coarse, coarsening, repeats, weights } of gridsOf(discretised(problem))) {
        const none = new Uint8Array(repeats.length);
        expect(relativeError(interpolationWeights(fine, coarsening, none), weights)).toBe(0);
        expect(relativeError(diagonalOf(coarseMatrix(fine, coarsening, weights, none)), diagonalOf(coarse))).toBe(0);
        copied += dot(repeats, repeats);
      }
    }
    expect(copied).toBeGreaterThan(1000);
  });

  test('are not needed by a small problem, which is solved exactly, singular regions included', async () => {
    for (const problem of small.map(discretised)) {
      const r = randomResidual(problem, 1);
      const e = await applied(cycleOf(problem), r);
      expect(relativeError(multiply(finestMatrix(problem), e), r)).toBeLessThan(1e-11);
    }
  });
});

describe.each(AWKWARD)('a V-cycle on $name', ({ problem: given }) => {
  const problem = discretised(given);
  const [r, s] = [1, 2].map((seed) => randomResidual(problem, seed));

  test('is symmetric with Jacobi smoothing', async () => {
    const cycle = cycleOf(problem, { smoother: 'jacobi' });
    expect(dot(s, await applied(cycle, r)) / dot(r, await applied(cycle, s))).toBeCloseTo(1, 9);
  });

  test.each([{}, { preSmooth: 0 }, { postSmooth: 0 }])(
    'leaves 0 where there is no unknown, with %j',
    async (options) => {
      const e = await applied(cycleOf(problem, options), r);
      expect(e.some((value, i) => value !== 0 && !problem.stencil().rowScale[i])).toBe(false);
    },
  );
});
