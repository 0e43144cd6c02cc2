// A grid problem's system, a slab at a time: the middle rows of one window after another.
import { GridsolveError, unsupported } from '../../base/errors.js';
import { checkBoundary } from '../../discretisation/boundary.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { describeProblem, discretise, gridOf } from '../../discretisation/discretise.js';
import { checkResolved } from '../../discretisation/shapes/cut.js';
import type { Census } from '../../discretisation/shapes/types.js';
import type { PoissonProblem } from '../../discretisation/types.js';
import { naming } from '../input-file.js';
import type { FieldFile, FieldSpec, PoissonSpec } from '../problem/types.js';
import { breathe, type OpenFiles } from './open-file.js';
import { openPlanes, type Planes } from './planes.js';
import type { System } from './slab.js';
import { countUnknowns, slabOf, type Discretised } from './window-rows.js';
import { mapFields, Window, type Posed } from './window.js';

/** The planes that a row depends on either way, and about the points of a slab, which has at least two planes. */
const PLAIN = { halo: 1, points: 2 ** 18 };
const WITH_SHAPES = { halo: 8, points: 2 ** 19 };
/** As for `assemble`. */
const MOST_WINDOW_POINTS = 2 ** 26;

function planSlabs(problem: PoissonSpec, slabPoints?: number) {
  const grid = gridOf(mapFields(problem, () => 1) as PoissonProblem);
  if (checkBoundary(grid.dimensions, problem.boundary)[0].type === 'open') {
    throw unsupported(
      'An open boundary has no sparse system. Leave out --engine petsc, or hold the sides of a larger box.',
    );
  }
  const depth = grid.size[grid.dimensions - 1];
  const area = grid.points / depth;
  const { halo, points } = problem.shapes?.length ? WITH_SHAPES : PLAIN;
  const floats = problem.shapes?.some(({ condition }) => condition.type === 'floating');
  const thickness = floats ? depth : Math.max(2, halo, Math.floor((slabPoints ?? points) / area));
  const planes = Math.min(depth, thickness + 2 * halo);
  if (area * planes <= MOST_WINDOW_POINTS) return { grid, depth, area, halo, thickness };
  const cause = floats
    ? `A floating shape needs the whole grid at once, which has ${grid.points} points`
    : `The system is written ${planes} planes of the last axis at a time, and one plane has ${area} points`;
  const remedy = floats ? 'Hold the shape at a value, or make' : "Make the grid's longest axis its last, or make";
  throw new GridsolveError(
    'out-of-memory',
    `${cause}. The limit is ${MOST_WINDOW_POINTS}. ${remedy} the grid smaller.`,
  );
}

/** A halo counts twice, which hardly changes a share. */
const added = (a: Census, b: Census): Census => ({
  open: a.open || b.open,
  shapes: a.shapes.map(({ inside, area, thin }, n) => {
    const other = b.shapes[n];
    return { inside: inside + other.inside, area: area + other.area, thin: thin + other.thin };
  }),
});

/** Those whose neighbours are all unknowns, whatever the sides. */
const innerPoints = ({ size, dimensions }: Grid) =>
  size.slice(0, dimensions).reduce((product, n) => product * Math.max(0, n - 4), 1);

/** `name` is that of the problem's file. */
export async function gridSystem(
  given: Posed<PoissonSpec, FieldSpec>,
  files: OpenFiles,
  name: string,
  slabPoints?: number,
): Promise<System> {
  const { problem } = given;
  const { grid, depth, area, halo, thickness } = await naming(name, () => planSlabs(problem, slabPoints));
  const named: FieldFile[] = [];
  mapFields(given, (field) => typeof field === 'function' || named.push(field));
  const sources = new Map<FieldFile, Planes>();
  for (const field of named) sources.set(field, await openPlanes(field, problem.grid.size, files));

  async function* eachWindow<Result>(signal: AbortSignal, use: (window: Discretised) => Result) {
    let census: Census | undefined;
    for (let first = 0; first < depth; first += thickness) {
      await breathe(signal);
      const count = Math.min(thickness, depth - first);
      const window = new Window(grid, first, first + count, halo);
      try {
        const posed = window.pose(given, sources);
        const part = discretise(describeProblem(posed.problem, undefined, Math.max(...grid.size)));
        if (part.cuts) census = census ? added(census, part.cuts.census) : part.cuts.census;
        yield use({ ...posed, problem: part, own: [area * window.below, area * (window.below + count)] });
      } catch (error) {
        throw window.relocate(error, name);
      }
    }
    await naming(name, () => census && checkResolved(census));
  }

  async function* slabs(signal: AbortSignal) {
    // Round a periodic axis, the first slab is linked to the last, and so must know how many unknowns there are.
    let [before, total] = [0, 0];
    if (grid.periodic[grid.dimensions - 1] && thickness < depth) {
      for await (const count of eachWindow(signal, countUnknowns)) total += count;
    }
    for await (const slab of eachWindow(signal, (window) => slabOf(window, before, total))) {
      before += slab.rhs.length;
      yield slab;
    }
  }

  const masked = problem.solid ?? problem.fixed ?? problem.shapes;
  const leastEntries = masked === undefined ? (2 * grid.dimensions + 1) * innerPoints(grid) : 0;
  return { points: grid.points, leastEntries, nature: 'diffusion', slabs };
}
