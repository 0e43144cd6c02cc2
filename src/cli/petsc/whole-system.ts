// Plates, meshes and matrices as they were read: the command holds these whole, and writes each as one slab.
import { unsupported } from '../../base/errors.js';
import { identity } from '../../direct/arrays.js';
import { sampleField } from '../../discretisation/field.js';
import type { Field } from '../../discretisation/types.js';
import { toCsr, type CsrMatrix } from '../../matrix/csr-matrix.js';
import { findAsymmetry } from '../../matrix/square-matrix.js';
import { describeMesh } from '../../mesh/description.js';
import { equationsOf } from '../../mesh/equations.js';
import { sampleDensity, sampleNodes } from '../../mesh/fields.js';
import { loadVector } from '../../mesh/galerkin.js';
import { gather, restrictMatrix } from '../../mesh/sum-elements.js';
import type { MeshProblem } from '../../mesh/types.js';
import { assemblePlate } from '../../plate/assemble.js';
import { describePlate } from '../../plate/description.js';
import { checkHeld } from '../../plate/rigid-motions.js';
import type { PlateProblem } from '../../plate/types.js';
import { findFloating } from '../../sparse/accuracy/floating.js';
import { takeSnapshot } from '../../sparse/snapshot.js';
import type { Loaded } from '../solve/task.js';
import { HELD, type Slab, type System } from './slab.js';
import type { Posed } from './window.js';

function oneSlab(
  nature: System['nature'],
  matrix: CsrMatrix,
  rest: Omit<Slab, 'offsets' | 'columns' | 'values'>,
): System {
  const { rowOffsets: offsets, columnIndices: columns } = matrix;
  const slab = { offsets, columns, values: matrix.values as Float64Array, ...rest };
  return { points: rest.held.length, leastEntries: columns.length, nature, slabs: () => [slab] };
}

/** With the unknowns at `indices`, and 0 elsewhere. */
function placed(points: number, indices: ArrayLike<number>): Pick<Slab, 'sources' | 'held'> {
  const sources = new Float64Array(points).fill(HELD);
  for (let row = 0; row < indices.length; row++) sources[indices[row]] = row;
  return { sources, held: new Float64Array(points) };
}

/** Away from its supports, a plate's rows sum to 0. What rounding leaves of that would act as a foundation. */
const rowSums = ({ rows, rowOffsets, values }: CsrMatrix) =>
  new Float64Array(rows).map((_, row) => {
    let [sum, size] = [0, 0];
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      sum += values[at];
      size += Math.abs(values[at]);
    }
    return Math.abs(sum) > 2 * Number.EPSILON * size ? sum : 0;
  });

function plateSystem({ problem, rhs: load, initial }: Posed<PlateProblem, Field>): System {
  const plate = describePlate(problem);
  checkHeld(plate);
  const { matrix, rhs, indices } = assemblePlate(problem, load);
  const guess = sampleField(plate.grid, 'initial', initial ?? 0);
  const sums = problem.foundation ? undefined : rowSums(matrix);
  const ones = rhs.map(() => 1);
  const start = rhs.map((_, row) => (typeof guess === 'number' ? guess : guess[indices[row]]));
  return oneSlab('bending', matrix, {
    rhs,
    initial: start,
    leak: ones,
    sums,
    volume: ones,
    ...placed(plate.grid.points, indices),
  });
}

function meshSystem({ problem, rhs, initial }: Posed<MeshProblem, unknown>): System {
  const { space, stiffness, lift, free, parts, boundary } = equationsOf(describeMesh(problem));
  const load = loadVector(space, sampleDensity(space, 'rhs', rhs)).map((value, node) => value + lift[node]);
  const { sources, held } = placed(space.size, free);
  for (const [node, value] of boundary.held) held[node] = value;
  const grounded = held.map(() => 1);
  for (const { nodes } of parts) for (const node of nodes) grounded[node] = 0;
  const guess = sampleNodes(space, 'initial', initial ?? 0);
  const [b, start, leak, volume] = [load, guess, grounded, loadVector(space, 1)].map((values) => gather(values, free));
  return oneSlab('diffusion', toCsr(restrictMatrix(stiffness, free)), {
    rhs: b,
    initial: start,
    leak,
    volume,
    sources,
    held,
  });
}

/** A symmetric part whose rows sum to 0 is singular, and gets the solution with Σ aᵢᵢ·xᵢ = 0, as from the library. */
function matrixSystem({ problem: given, rhs }: Posed<CsrMatrix, Field>): System {
  if (given.rows !== given.columns) {
    const shape = `${given.rows} × ${given.columns}`;
    throw unsupported(`--engine petsc takes a square matrix, and this is ${shape}. Leave it out for least squares.`);
  }
  const { matrix, unit, rounding, roundoff } = takeSnapshot(given, 'f64');
  const { diagonal } = matrix;
  const symmetric = !findAsymmetry(matrix, rounding);
  const anchors = symmetric ? findFloating(matrix, roundoff)?.anchors : undefined;
  const leak = diagonal.map((_, row) => Number(!anchors || anchors[row] < 0));
  const definite = symmetric && diagonal.every((entry, row) => entry > 0 || (entry === 0 && !leak[row]));
  const csr = toCsr(matrix);
  csr.values.forEach((value, at) => (csr.values[at] = unit * value));
  return oneSlab(definite ? 'symmetric' : diagonal.includes(0) ? 'weak-diagonal' : 'general', csr, {
    rhs: Float64Array.from(rhs as ArrayLike<number>),
    leak,
    volume: diagonal.map((entry) => Math.abs(entry) || 1),
    ...placed(given.rows, identity(given.rows)),
  });
}

export function wholeSystem(loaded: Exclude<Loaded, { kind: 'poisson' }>): System {
  if (loaded.kind === 'plate') return plateSystem(loaded);
  return loaded.kind === 'mesh' ? meshSystem(loaded) : matrixSystem(loaded);
}
