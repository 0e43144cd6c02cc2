// Algebraic multigrid for a grid problem, on vectors in the padded layout.
import { coarsen, type HostHierarchy } from '../amg/coarsen.js';
import { createSemidefiniteSolve } from '../amg/coarsest.js';
import { uploadHierarchy } from '../amg/hierarchy.js';
import { RowBuilder, type Network } from '../amg/network.js';
import type { Scope } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { neighbour, neighbourRow } from '../discretisation/grid.js';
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
  const { conductance, leak } = problem.stencil();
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
      links.endRow(point);
    }
  }
  return { ...links.finish(), leak };
}
