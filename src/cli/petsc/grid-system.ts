// A grid problem's system, a slab at a time: the middle rows of one window after another.
import { GridsolveError, unsupported } from '../../base/errors.js';
import { checkBoundary } from '../../discretisation/boundary.js';
import type { Discretisation, Grid } from '../../discretisation/discretisation.js';
import { describeProblem, discretise, gridOf } from '../../discretisation/discretise.js';
import { sampleField } from '../../discretisation/field.js';
import type { Field, PoissonProblem } from '../../discretisation/types.js';
import { assembleUnshifted } from '../../grid/assemble.js';
import { naming } from '../input-file.js';
import type { FieldFile, FieldSpec, PoissonSpec } from '../problem/types.js';
import { breathe, type OpenFiles } from './open-file.js';
import { openPlanes, type Planes } from './planes.js';
import type { Slab, System } from './slab.js';
import { mapFields, Window, type Posed } from './window.js';

/** A slab has about this many points, or two planes if those are more. */
const SLAB_POINTS = 2 ** 18;
const LEAST_PLANES = 2;
/** As for `assemble`. */
const MOST_WINDOW_POINTS = 2 ** 26;

function checkedGrid(problem: PoissonSpec): Grid {
  const grid = gridOf(mapFields(problem, () => 1) as PoissonProblem);
  if (checkBoundary(grid.dimensions, problem.boundary)[0].type !== 'open') return grid;
  throw unsupported(
    'An open boundary has no sparse system. Leave out --engine petsc, or hold the sides of a larger box.',
  );
}

/** `name` is that of the problem's file. */
export async function gridSystem(
  given: Posed<PoissonSpec, FieldSpec>,
  files: OpenFiles,
  name: string,
  slabPoints = SLAB_POINTS,
): Promise<System> {
  const { problem } = given;
  const grid = await naming(name, () => checkedGrid(problem));
  const axis = grid.dimensions - 1;
  const [depth, area] = [grid.size[axis], grid.points / grid.size[axis]];
  const halo = 1;
  const thickness = Math.max(LEAST_PLANES, Math.floor(slabPoints / area));
  await naming(name, () => checkWindow(area, Math.min(depth, thickness + 2 * halo)));

  const named: FieldFile[] = [];
  mapFields(given, (field) => typeof field === 'function' || named.push(field));
  const sources = new Map<FieldFile, Planes>();
  for (const field of named) sources.set(field, await openPlanes(field, problem.grid.size, files));

  /** `own` is where the slab's points start and end among the window's. */
  async function* eachWindow<Result>(
    signal: AbortSignal,
    use: (posed: Posed<PoissonProblem, Field>, own: [number, number]) => Result,
  ) {
    for (let first = 0; first < depth; first += thickness) {
      await breathe(signal);
      const count = Math.min(thickness, depth - first);
      const window = new Window(grid, first, first + count, halo);
      try {
        yield use(window.pose(given, sources), [area * window.below, area * (window.below + count)]);
      } catch (error) {
        throw window.relocate(error, name);
      }
    }
  }

  async function* slabs(signal: AbortSignal) {
    // Round a periodic axis, the first slab is linked to the last, and so must know how many unknowns there are.
    let [before, total] = [0, 0];
    if (grid.periodic[axis] && thickness < depth) {
      for await (const count of eachWindow(signal, countUnknowns)) total += count;
    }
    for await (const slab of eachWindow(signal, (posed, own) => slabOf(posed, own, before, total))) {
      before += slab.rhs.length;
      yield slab;
    }
  }

  const masked = problem.solid ?? problem.fixed ?? problem.shapes;
  const leastEntries = masked === undefined ? (2 * grid.dimensions + 1) * innerPoints(grid) : 0;
  return { points: grid.points, leastEntries, nature: 'diffusion', exactSums: true, slabs };
}

/** Those whose neighbours are all unknowns, whatever the sides. */
const innerPoints = ({ size, dimensions }: Grid) =>
  size.slice(0, dimensions).reduce((product, n) => product * Math.max(0, n - 4), 1);

function checkWindow(area: number, planes: number): void {
  if (area * planes <= MOST_WINDOW_POINTS) return;
  throw new GridsolveError(
    'out-of-memory',
    `The system is written ${planes} planes of the last axis at a time, which may hold ${MOST_WINDOW_POINTS} points, ` +
      `but one plane has ${area}. Make the grid's longest axis its last, or the grid smaller.`,
  );
}

const discretised = ({ problem }: Posed<PoissonProblem, Field>): Discretisation => discretise(describeProblem(problem));

function countUnknowns(posed: Posed<PoissonProblem, Field>, own: [number, number]): number {
  const system = discretised(posed);
  const [first, end] = own.map((index) => Math.ceil(index / system.grid.size[0]) * system.grid.pitch);
  const { rowScale } = system.stencil();
  const scales = system.grid.dimensions === 1 ? rowScale.subarray(...own) : rowScale.subarray(first, end);
  return scales.reduce((count, scale) => count + Number(scale !== 0), 0);
}

/** `before` unknowns lie in earlier slabs, of `total` if the columns wrap round. */
function slabOf(posed: Posed<PoissonProblem, Field>, own: [number, number], before: number, total: number): Slab {
  const system = discretised(posed);
  const { matrix, rhs, indices, padded } = assembleUnshifted(system, posed.rhs);
  const [first, end] = own.map((point) => indices.findLastIndex((index) => index < point) + 1);
  const entries = [matrix.rowOffsets[first], matrix.rowOffsets[end]];
  const byRow = (value: (row: number) => number) => new Float64Array(end - first).map((_, n) => value(first + n));

  const points = new Float64Array(system.grid.points);
  system.held.indices.forEach((index, n) => (points[index] = system.held.values[n]));
  for (const index of indices) points[index] = NaN;
  const { leak, rowScale } = system.stencil();
  const guess = posed.initial === undefined ? undefined : sampleField(system.grid, 'initial', posed.initial);
  const columns = new Float64Array(matrix.columnIndices.subarray(...entries));
  for (let at = 0; at < columns.length; at++) columns[at] += before - first;
  const slab = {
    offsets: matrix.rowOffsets.subarray(first, end + 1).map((offset) => offset - entries[0]),
    columns,
    values: (matrix.values as Float64Array).subarray(...entries),
    rhs: rhs.subarray(first, end),
    initial:
      guess === undefined ? undefined : byRow((row) => (typeof guess === 'number' ? guess : guess[indices[row]])),
    leak: byRow((row) => system.unit * leak[padded[row]]),
    volume: byRow((row) => 1 / rowScale[padded[row]]),
    points: points.subarray(...own),
  };
  if (total > 0) wrapColumns(slab, total);
  return slab;
}

/** Brings columns beyond either end of the system round to the other, and keeps each row in order. */
function wrapColumns({ offsets, columns, values }: Slab, total: number): void {
  for (let row = 0; row + 1 < offsets.length; row++) {
    const [first, end] = [offsets[row], offsets[row + 1]];
    if (columns[first] >= 0 && columns[end - 1] < total) continue;
    const entries = Array.from(values.subarray(first, end), (value, n) => [
      (columns[first + n] + total) % total,
      value,
    ]);
    entries.sort(([a], [b]) => a - b).forEach((entry, n) => ([columns[first + n], values[first + n]] = entry));
  }
}
