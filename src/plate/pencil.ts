// A plate's vibration as K·w = λ·M·w, with the mass lumped at the points. Each rigid column eliminates the unknown that
// it weighs most, which then follows from the others round it.
import { identity } from '../direct/arrays.js';
import { sampleAt, type Samples } from '../discretisation/field.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { valueOf, type Form } from './columns.js';
import { constraintsOf } from './constraints.js';
import type { Plate } from './description.js';
import { EditedMatrix } from './edited-matrix.js';
import { plateMatrix } from './matrix.js';

/** In the caller's units: wᵀ·M·w = ∫density·w². K is singular if the plate can move. */
export interface PlatePencil {
  stiffness: SquareMatrix;
  mass: SquareMatrix;
  /** The dense index of each unknown. */
  indices: Int32Array;
  /** From the unknowns to the whole grid. */
  expand(unknowns: ArrayLike<number>): Float64Array;
}

/** A constraint whose weight at `pivot` is 1, and 0 at the pivots before it. */
type Elimination = Form & { pivot: number };

/** Gaussian elimination with partial pivoting. */
function eliminate(constraints: Form[]): Elimination[] {
  const done: Elimination[] = [];
  for (const { points, weights } of constraints) {
    const rest = new Map(points.map((at, n) => [at, weights[n]]));
    for (const earlier of done) {
      const factor = rest.get(earlier.pivot);
      if (factor) earlier.points.forEach((at, n) => rest.set(at, (rest.get(at) ?? 0) - factor * earlier.weights[n]));
      rest.delete(earlier.pivot);
    }
    const [pivot, largest] = [...rest].reduce((best, next) => (Math.abs(next[1]) > Math.abs(best[1]) ? next : best));
    done.push({ pivot, points: [...rest.keys()], weights: [...rest.values()].map((weight) => weight / largest) });
  }
  return done;
}

export function platePencil(plate: Plate, density: Samples): PlatePencil {
  const { grid, unit } = plate;
  const { matrix, indices, unknownAt } = plateMatrix(plate);
  const { cells } = plate.body();
  const diagonal = Float64Array.from(indices, (at) => (cells[at] / 4) * sampleAt(density, at));
  const none = { offsets: new Uint32Array(indices.length + 1), columns: new Uint32Array(), values: new Float64Array() };
  const [stiffness, mass] = [matrix, { ...none, diagonal }].map((given) => new EditedMatrix(given));
  const eliminations = eliminate(constraintsOf(plate));
  for (const { pivot, points, weights } of eliminations) {
    const constraint = { points: points.map((at) => unknownAt[at]), weights };
    for (const edited of [stiffness, mass]) edited.transform({ points: [unknownAt[pivot]], weights: [1] }, constraint);
  }
  const pivots = new Set(eliminations.map(({ pivot }) => pivot));
  const kept = identity(indices.length).filter((row) => !pivots.has(indices[row]));
  const area = grid.spacing[0] * grid.spacing[1];
  const lastFirst = [...eliminations].reverse();
  return {
    stiffness: stiffness.select(kept, unit * area),
    mass: mass.select(kept, area),
    indices: kept.map((row) => indices[row]),
    expand(unknowns) {
      const w = new Float64Array(grid.points);
      kept.forEach((row, n) => (w[indices[row]] = unknowns[n]));
      for (const elimination of lastFirst) w[elimination.pivot] -= valueOf(elimination, w);
      return w;
    },
  };
}
