import { buildInScope } from '../../src/backend/backend.js';
import { backendFor } from '../../src/backend/context.js';
import { createAmgPreconditioner } from '../../src/amg/hierarchy.js';
import { largestMagnitude } from '../../src/base/precision.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { createAlgebraicHierarchy, gridNetwork } from '../../src/grid/algebraic-hierarchy.js';
import { randomValues } from '../support/numbers.js';

export function multiply({ offsets, columns, values, leak }, x) {
  return x.map((own, row) => {
    let sum = leak[row] * own;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += values[at] * (own - x[columns[at]]);
    return sum;
  });
}

/** A constant on a singular region is no error. */
function removeMeans({ count, labels }, error) {
  const [sums, sizes] = [new Float64Array(count + 1), new Float64Array(count + 1)];
  labels.forEach((label, at) => ((sums[label] += error[at]), sizes[label]++));
  labels.forEach((label, at) => label && (error[at] -= sums[label] / sizes[label]));
}

/** The factors by which each of `cycles` cycles shrinks a random error in the maximum norm. */
export async function contractionFactors(context, given, precision, cycles) {
  const problem = discretise(describeProblem(given));
  const network = gridNetwork(problem);
  const { length } = problem.grid;
  const { rowScale } = problem.stencil();
  const backend = await backendFor(context, precision);
  const { scope, built } = await buildInScope(backend, (scope) => ({
    cycle: createAmgPreconditioner(createAlgebraicHierarchy(scope, problem, precision)),
    r: scope.vector(precision, length),
    z: scope.vector(precision, length),
  }));
  let error = randomValues(length).map((value, at) => (rowScale[at] ? value : 0));
  removeMeans(problem.regions(), error);
  const factors = [];
  for (let size = largestMagnitude(error); size > 0 && factors.length < cycles;) {
    error = error.map((value) => value / size);
    backend.write(built.r, multiply(network, error));
    await backend.submit(() => built.cycle.apply(built.r, built.z));
    const correction = await backend.read(built.z);
    error = error.map((value, at) => value - correction[at]);
    removeMeans(problem.regions(), error);
    factors.push((size = error.some(Number.isNaN) ? NaN : largestMagnitude(error)));
  }
  scope.release();
  return factors;
}
