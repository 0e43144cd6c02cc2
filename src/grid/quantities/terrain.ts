// Where a solution is smooth: which links between grid points may be differenced across, and what ends the others.
import type { Description } from '../../discretisation/description.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { neighbour } from '../../discretisation/grid.js';

/** A field's value by the caller's index. It throws for one that is not finite, so read only what is needed. */
export type Reader = (index: number) => number;

export interface Terrain {
  grid: Grid;
  fixed?: Uint8Array;
  strides: number[];
  /** Neither solid nor inside a shape. */
  isWet(index: number): boolean;
  /** The point one `step` (±1) along an axis, or −1 beyond a side. */
  beside(index: number, axis: number, step: number): number;
  /** The same, but also −1 where a body or a jump in k is in the way. */
  next(index: number, axis: number, step: number): number;
  /** Where such a link ends, and u there, if that is known. */
  end(index: number, axis: number, step: number, u: Reader): { fraction: number; value: number } | undefined;
}

export function terrainOf({ grid, coefficient, fixed, solid }: Description): Terrain {
  const { size } = grid;
  const strides = [1, size[0], size[0] * size[1]];
  const k = typeof coefficient === 'number' ? undefined : coefficient;
  const isWet = (index: number) => index >= 0 && !solid?.[index];

  function beside(index: number, axis: number, step: number): number {
    const own = Math.floor(index / strides[axis]) % size[axis];
    const other = neighbour(grid, axis, own, step);
    return other < 0 ? -1 : index + (other - own) * strides[axis];
  }

  /** Whether k changes by half, or much faster than over the links before and after. */
  function jumps(index: number, other: number, axis: number, step: number): boolean {
    if (!k || k[index] === k[other]) return false;
    const change = (from: number, to: number) => Math.abs(Math.log(k[to] / k[from])) || 0;
    const around = change(index, beside(index, axis, -step)) + change(other, beside(other, axis, step));
    return change(index, other) > Math.min(0.4, 4 * around + 1e-3);
  }

  return {
    ...{ grid, strides, isWet, beside },
    fixed: fixed?.where,
    next(index, axis, step) {
      const other = beside(index, axis, step);
      return isWet(other) && !jumps(index, other, axis, step) ? other : -1;
    },
    end(index, axis, step, u) {
      const other = beside(index, axis, step);
      if (!isWet(other) || !jumps(index, other, axis, step)) return undefined;
      // The value on the face that makes the flux continuous.
      return { fraction: 0.5, value: u(index) + (u(other) - u(index)) / (1 + k![index] / k![other]) };
    },
  };
}
