// A grid problem's pencil, on vectors in the padded layout, with its own multigrid or fast solver as the inverse.
import type { Scope } from '../backend/backend.js';
import { lazy } from '../base/lazy.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import { volumeAt, type Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise } from '../discretisation/discretise.js';
import { sampleAt } from '../discretisation/field.js';
import { FiniteVolumes } from '../discretisation/finite-volumes.js';
import { paddedIndex } from '../discretisation/grid.js';
import { BOND } from '../discretisation/shapes/stencil.js';
import type { PoissonProblem } from '../discretisation/types.js';
import { gridNetwork } from '../grid/algebraic-hierarchy.js';
import { constantOperator, variableOperator } from '../grid/blueprint.js';
import { prepareGridMethod } from '../grid/build-method.js';
import { firstRoute, nextRoute, type Choice } from '../grid/choose-method.js';
import { conditioningOf } from '../grid/conditioning.js';
import { createSpectralInverse, spectralObstacle } from '../grid/spectral/spectral-inverse.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import { DIRECT_CONTRACTION } from '../methods/refinement.js';
import { boxModes } from './box-modes.js';
import { range } from './columns.js';
import { sampleDensity } from './options.js';
import type { Pencil, Posed } from './pencil.js';
import { bodiesOf, tiedMatrix } from './tied-matrix.js';

const cycleChoice = (precision: Precision): Choice => ({
  method: 'cg',
  preconditioner: 'multigrid',
  precision,
  automatic: true,
});

export function gridPencil(given: PoissonProblem, densityField: unknown): Posed {
  const description = describeProblem(given);
  const problem = discretise(description);
  const { grid } = problem;
  const stencil = problem.stencil();
  const volumeOf = (index: number) => volumeAt(stencil, paddedIndex(grid, index));
  /** Ghosts and floating bodies are unknowns with no mass. They add no mode. */
  const hasMass = (index: number) => stencil.rowScale[paddedIndex(grid, index)] > 0 && volumeOf(index) > 0;
  const { density, peak } = sampleDensity(grid, densityField, hasMass);
  const masses = new Float64Array(grid.length);
  let unknowns = 0;
  for (let index = 0; index < grid.points; index++) {
    if (!hasMass(index)) continue;
    masses[paddedIndex(grid, index)] = (sampleAt(density, index) / peak) * volumeOf(index);
    unknowns++;
  }

  const pencil: Pencil = {
    unknowns,
    masses,
    stiffness: lazy(() => paddedMatrix(problem)),
    rowSizes: rowSizesOf(problem),
    build: (scope, precision) => build(problem, scope, precision),
    differences: true,
    narrow: !firstRoute(problem, cycleChoice('f32'), false).wide,
    nullVectors: (count) => regionConstants(problem, masses, count),
    guess: typeof density === 'number' && !spectralObstacle(problem) ? (count) => boxModes(problem, count) : undefined,
  };
  return {
    pencil,
    unit: problem.unit / peak,
    massUnit: peak * new FiniteVolumes(description).measure,
    expand: (x) => expand(problem, x),
  };
}

/** A floating body's value is the mean of its points', which a search leaves free to differ. Ghosts are hidden. */
function expand({ grid, cuts, stencil }: Discretisation, x: Float64Array): Float64Array {
  const { pitch, size } = grid;
  const values = new Float64Array(grid.points);
  for (let row = 0; row < size[1] * size[2]; row++)
    values.set(x.subarray(row * pitch, row * pitch + size[0]), row * size[0]);
  const { ties } = stencil();
  const means = bodiesOf(ties).map((points) => points.reduce((sum, at) => sum + x[at], 0) / points.length);
  cuts?.role.forEach((role, index) => {
    if (role) values[index] = means[(ties?.labels[paddedIndex(grid, index)] ?? 0) - 1] ?? 0;
  });
  return values;
}

/** The routes are those of a solve: a cycle that its probe finds slow gives way to algebraic multigrid. */
async function build(problem: Discretisation, scope: Scope, precision: Precision): ReturnType<Pencil['build']> {
  const on = problem.constantStencil
    ? constantOperator(scope, problem, precision, false)
    : variableOperator(scope, problem, precision);
  const { operator } = on;
  if (!problem.constantStencil && !spectralObstacle(problem)) {
    const inverse = createSpectralInverse(scope, problem, innerPrecision(precision), operator.rowScale);
    return { operator, inverse: { ...inverse, contraction: DIRECT_CONTRACTION } };
  }
  const choice = cycleChoice(precision);
  for (let route = firstRoute(problem, choice, false); ;) {
    const { findings, cycle } = await prepareGridMethod({ ...on, problem, choice, route });
    const next =
      findings && nextRoute(problem, choice, route, { ...findings, ...conditioningOf(problem, findings.response) });
    if (!next || (next.algebraic === route.algebraic && next.wideCycle === route.wideCycle))
      return { operator, inverse: cycle!() };
    route = next;
  }
}

/** The link before a point is that of the point one step back, round the axis: where there is none, that link is 0. */
function rowSizesOf(problem: Discretisation): Float64Array {
  const { pitch, size } = problem.grid;
  const { conductance, leak, ties } = problem.stencil();
  const sizes = leak.slice();
  conductance.forEach((given, axis) => {
    const links = ties ? given.map((link) => (link === BOND ? 0 : link)) : given;
    const [stride, period] = [
      [1, pitch],
      [pitch, pitch * size[1]],
      [pitch * size[1], links.length],
    ][axis];
    const last = stride * (size[axis] - 1);
    for (let start = 0; start < links.length; start += period) {
      for (let at = 0; at < last + stride; at++) {
        sizes[start + at] += 2 * (links[start + at] + links[start + (at < stride ? at + last : at - stride)]);
      }
    }
  });
  return sizes;
}

function paddedMatrix(problem: Discretisation): SquareMatrix {
  const { ties } = problem.stencil();
  if (ties) return tiedMatrix(gridNetwork(problem), ties);
  const { offsets, columns, values, leak } = gridNetwork(problem);
  const diagonal = leak.map((entry, row) =>
    values.subarray(offsets[row], offsets[row + 1]).reduce((sum, link) => sum + link, entry),
  );
  // The matrix is symmetric, so transposing only sorts its rows.
  return transpose({ diagonal, offsets, columns, values: values.map((link) => -link) });
}

/** The constant of each of the first sealed regions. */
function regionConstants(problem: Discretisation, masses: Float64Array, most: number): Float64Array[] {
  const { count, labels } = problem.regions();
  return range(Math.min(count, most), 1).map((region) => {
    const mass = masses.reduce((sum, entry, at) => (labels[at] === region ? sum + entry : sum), 0);
    return masses.map((_, at) => (labels[at] === region ? mass ** -0.5 : 0));
  });
}
