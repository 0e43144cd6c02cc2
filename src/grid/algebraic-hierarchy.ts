// Algebraic multigrid for a grid problem, on vectors in the padded layout.
import { coarsen, type HostHierarchy } from '../amg/coarsen.js';
import { createSemidefiniteSolve } from '../amg/coarsest.js';
import { uploadHierarchy } from '../amg/hierarchy.js';
import { RowBuilder, type Network } from '../amg/network.js';
import type { Scope } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { neighbour, neighbourRow } from '../discretisation/grid.js';
import { BOND } from '../discretisation/shapes/stencil.js';
import type { Hierarchy } from '../methods/multigrid/hierarchy.js';

/** Held weakly: the levels take ten times the memory of the stencil, and are wanted again soon or never. */
const built = new WeakMap<Discretisation, WeakRef<HostHierarchy>>();

/** `precision` is the cycle's own. */
export function createAlgebraicHierarchy(scope: Scope, problem: Discretisation, precision: Precision): Hierarchy {
  const host = built.get(problem)?.deref() ?? coarsen(gridNetwork(problem), 'semidefinite');
  built.set(problem, new WeakRef(host));
  return uploadHierarchy(scope, precision, host, createSemidefiniteSolve);
}

/** The stencil, with a row for each index of the padded layout. */
export function gridNetwork(problem: Discretisation): Network {
  const { grid } = problem;
  const { conductance, leak, ties } = problem.stencil();
  const wires = wiresOf(ties?.labels);
  const { pitch, size, dimensions } = grid;
  const links = new RowBuilder(grid.length, 2 * dimensions * problem.unknowns);
  for (let row = 0; row < size[1] * size[2]; row++) {
    const rowsBefore = conductance.map((_, axis) => neighbourRow(grid, axis, row, -1));
    const rowsAfter = conductance.map((_, axis) => neighbourRow(grid, axis, row, 1));
    for (let i = 0, point = pitch * row; i < pitch; i++, point++) {
      for (let axis = 0; axis < dimensions && i < size[0]; axis++) {
        const before = axis ? i : neighbour(grid, 0, i, -1);
        const after = axis ? i : neighbour(grid, 0, i, 1);
        const from = before < 0 || rowsBefore[axis] < 0 ? -1 : pitch * rowsBefore[axis] + before;
        const to = after < 0 || rowsAfter[axis] < 0 ? -1 : pitch * rowsAfter[axis] + after;
        const backward = from < 0 ? 0 : conductance[axis][from];
        const forward = conductance[axis][point];
        // On a ring of two points, both links join the same pair.
        if (backward && from !== to) links.push(from, backward);
        const onward = from === to ? backward + forward : forward;
        if (onward) links.push(to, onward);
      }
      for (const other of wires.get(point) ?? []) links.push(other, BOND);
      links.endRow(point);
    }
  }
  return { ...links.finish(), leak };
}

/** Links that join the parts of a floating body: between runs of its points along x that follow one another. */
function wiresOf(labels: Uint32Array = new Uint32Array()): Map<number, number[]> {
  const wires = new Map<number, number[]>();
  const join = (from: number, to: number) => wires.set(from, [...(wires.get(from) ?? []), to]);
  const lasts: number[] = [];
  labels.forEach((body, at) => {
    if (!body) return;
    if (lasts[body] < at - 1) {
      join(lasts[body], at);
      join(at, lasts[body]);
    }
    lasts[body] = at;
  });
  return wires;
}
