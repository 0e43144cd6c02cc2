// What Dirichlet sides, fixed points and boundary fluxes give: Discretisation's `held`, `lift` and `fluxes`.
import type { Entries, Triple } from '../base/arrays.js';
import { faceIndex } from './boundary.js';
import { sampleAt } from './field.js';
import { harmonicMean, type FiniteVolumes } from './finite-volumes.js';
import { indexAt, neighbour } from './grid.js';

class EntryList {
  readonly #indices: number[] = [];
  readonly #values: number[] = [];

  add(index: number, value: number): void {
    if (value === 0) return;
    this.#indices.push(index);
    this.#values.push(value);
  }

  get entries(): Entries {
    return { indices: new Uint32Array(this.#indices), values: new Float64Array(this.#values) };
  }
}

export function collectHeldValues(volumes: FiniteVolumes): Record<'held' | 'lift' | 'fluxes', Entries> {
  const { grid, sides, coefficient, fixed, solid } = volumes.problem;
  const { size, dimensions } = grid;
  const nx = size[0];
  const [held, lift, fluxes] = [0, 1, 2].map(() => new EntryList());

  /** Undefined at an unknown. */
  function heldAt(point: Triple, index: number): number | undefined {
    if (solid?.[index]) return 0;
    if (fixed?.where[index]) return sampleAt(fixed.value, index);
    for (let axis = dimensions - 1; axis >= 0; axis--) {
      const free = volumes.free[axis];
      if (point[axis] >= free[0] && point[axis] < free[1]) continue;
      return sampleAt(sides[2 * axis + Number(point[axis] > 0)].value, faceIndex(grid, axis, point));
    }
    return undefined;
  }

  function addLift(point: Triple, index: number): void {
    let sum = 0;
    let flux = 0;
    for (const side of sides) {
      const { axis, end } = side;
      const own = point[axis];
      const next = neighbour(grid, axis, own, 2 * end - 1);
      if (next >= 0) {
        point[axis] = next;
        const other = indexAt(grid, nx, point);
        const value = heldAt(point, other);
        point[axis] = own;
        if (!value) continue;
        const k = harmonicMean(sampleAt(coefficient, index), sampleAt(coefficient, other));
        sum += volumes.conductance(axis, k) * volumes.area(axis, point) * value;
      } else if (volumes.actsThroughFace(side)) {
        const share = volumes.gain(side, point) * sampleAt(side.value, faceIndex(grid, axis, point));
        sum += share;
        if (side.type !== 'dirichlet') flux += Math.abs(share);
      }
    }
    lift.add(indexAt(grid, grid.pitch, point), sum);
    fluxes.add(indexAt(grid, grid.pitch, point), flux);
  }

  const where = fixed?.value ? fixed.where : undefined;
  if (where || sides.some(({ value }) => value !== 0)) {
    forEachAffected(volumes, where, (point, index) => {
      const value = heldAt(point, index);
      if (value === undefined) addLift(point, index);
      else held.add(index, value);
    });
  }
  return { held: held.entries, lift: lift.entries, fluxes: fluxes.entries };
}

/** Visits, in order, the two outermost layers of points, and those in or next to `where`. */
function forEachAffected(
  { problem: { grid } }: FiniteVolumes,
  where: Uint8Array | undefined,
  visit: (point: Triple, index: number) => void,
): void {
  const [nx, ny, nz] = grid.size;
  const outer = (axis: number, index: number) => axis < grid.dimensions && (index < 2 || index >= grid.size[axis] - 2);
  const [up, above] = [ny > 1 ? nx : 0, nz > 1 ? nx * ny : 0];
  const point: Triple = [0, 0, 0];
  for (let row = 0; row < ny * nz; row++) {
    point[1] = row % ny;
    point[2] = Math.floor(row / ny);
    const wholeRow = outer(1, point[1]) || outer(2, point[2]);
    for (let i = 0; i < nx; i++) {
      const at = nx * row + i;
      if (!wholeRow && i >= 2 && i < nx - 2) {
        if (!where) i = nx - 3;
        if (!where || !(where[at] | around(where, at, 1) | around(where, at, up) | around(where, at, above))) continue;
      }
      point[0] = i;
      visit(point, at);
    }
  }
}

const around = (mask: Uint8Array, index: number, stride: number) => mask[index - stride] | mask[index + stride];
