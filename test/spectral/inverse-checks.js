// Holds the spectral inverse to the problem's own stencil, applied in f64.
import { expect } from 'vitest';
import { createSpectralInverse } from '../../src/grid/spectral/spectral-inverse.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { runOn } from '../support/twins.js';

const ENDS = ['dirichlet', 'neumann'];

/** The kinds of the lower and the upper side of an axis. */
export const AXES = [['periodic', 'periodic'], ...ENDS.flatMap((lower) => ENDS.map((upper) => [lower, upper]))];

export const boundaryOf = (axes) =>
  Object.fromEntries(
    axes.flatMap((types, axis) => types.map((type, end) => ['xyz'[axis] + ['Min', 'Max'][end], { type }])),
  );

export const discretised = (problem) => discretise(describeProblem(problem));

function applyStencil(system, x) {
  const { size, pitch } = system.grid;
  const { conductance, leak } = system.stencil();
  const y = x.map((value, i) => leak[i] * value);
  conductance.forEach((links, axis) => {
    const stride = [1, pitch, pitch * size[1]][axis];
    links.forEach((link, i) => {
      if (!link) return;
      const at = axis ? Math.floor(i / stride) % size[axis] : i % pitch;
      const next = at === size[axis] - 1 ? i - at * stride : i + stride;
      y[i] += link * (x[i] - x[next]);
      y[next] += link * (x[next] - x[i]);
    });
  });
  return y;
}

/** Random values at the unknowns and 0 elsewhere, with zero weighted mean if the box is singular. */
export function randomUnknowns(system, seed) {
  const { rowScale } = system.stencil();
  const x = randomValues(system.grid.length, seed);
  const weighted = (values) => values.reduce((sum, value, i) => sum + (rowScale[i] && value / rowScale[i]), 0);
  const mean = system.box && system.regions().count ? weighted(x) / weighted(x.map(() => 1)) : 0;
  return x.map((value, i) => (rowScale[i] ? value - mean : 0));
}

/** M·r into a vector of rubbish, r afterwards, and M·r in place. */
export const applyInverse = (context, system, precision, values) =>
  runOn(context, precision, (scope) => {
    const rowScale = scope.upload('u32', new Uint32Array(system.stencil().rowScale.slice().buffer));
    const inverse = createSpectralInverse(scope, system, precision, rowScale);
    const [r, shared] = [0, 1].map(() => scope.upload(precision, values));
    const z = scope.upload(precision, new Float64Array(values.length).fill(NaN));
    const run = () => {
      inverse.apply(r, z);
      inverse.apply(shared, shared);
    };
    return { run, outputs: { r, z, shared } };
  });

export async function expectExactInverse(context, problem, precision, tolerance) {
  const system = discretised(problem);
  const x = randomUnknowns(system, 1);
  const b = applyStencil(system, x);
  const { r, z, shared } = await applyInverse(context, system, precision, b);
  expect(relativeError(z, x), JSON.stringify(problem)).toBeLessThanOrEqual(tolerance);
  expect(z.every((value, i) => system.stencil().rowScale[i] || value === 0)).toBe(true);
  expect(relativeError(shared, z)).toBe(0);
  expect(relativeError(r, b)).toBeLessThan(1e-7);
}
