// The rows that shapes change, in a stencil that was built as if their surfaces were stepped.
import { invalidInput } from '../../base/errors.js';
import { forEachContact } from '../contacts.js';
import type { Stencil } from '../discretisation.js';
import { sampleAt } from '../field.js';
import type { FiniteVolumes } from '../finite-volumes.js';
import { neighbourIndex, paddedIndex, pointAt } from '../grid.js';
import { findSingularRegions } from '../regions.js';
import { FLOATING } from './types.js';

/** The conductance inside a floating body. Only preconditioners feel it: it makes them move the body as one. */
export const BOND = 2 ** 20;

export function cutStencil(volumes: FiniteVolumes, stencil: Stencil): Stencil {
  const { grid, sides, reaction } = volumes.problem;
  const { role, owner, cells } = volumes.cuts!;
  const { conductance, leak, rowScale, weights } = stencil;
  let [squares, unknowns] = [0, 0];

  function rebuildRow(index: number, at: number): void {
    const point = pointAt(grid, index);
    const floats = role[index] === FLOATING;
    leak[at] = (sampleAt(reaction, index) / volumes.unit / rowScale[at]) * weights![at];
    forEachContact(volumes, point, index, (_origin, _gain, lost) => (leak[at] += lost));
    squares += leak[at] ** 2;
    for (const side of sides) {
      const other = neighbourIndex(grid, index, side.axis, 2 * side.end - 1);
      const there = paddedIndex(grid, other);
      if (other < 0 || !rowScale[there]) continue;
      const bonded = floats && owner[other] === owner[index];
      const link = bonded ? 0 : volumes.link(side, point, index, other);
      conductance[side.axis][side.end ? at : there] = bonded ? BOND : link;
      squares += (2 * link) ** 2;
    }
  }

  const ties = { count: 0, labels: new Uint32Array(role.includes(FLOATING) ? grid.length : 0) };
  const labelOf: number[] = [];
  role.forEach((kind, index) => {
    const at = paddedIndex(grid, index);
    if (!rowScale[at]) return;
    unknowns++;
    if (kind !== FLOATING) return;
    ties.labels[at] = labelOf[owner[index]] ??= ++ties.count;
    rebuildRow(index, at);
  });
  for (const index of cells.keys()) {
    const at = paddedIndex(grid, index);
    if (rowScale[at] && role[index] !== FLOATING) rebuildRow(index, at);
  }
  groundVoids(volumes, { ...stencil, ties });
  // The unit keeps each ordinary conductance, and the reaction, below 2.
  const norm = 8 * grid.dimensions + 2 + Math.sqrt(squares / Math.max(1, unknowns));
  return { ...stencil, norm, ties: ties.count ? ties : undefined };
}

/** A sealed region with no volume has no mean. Ghosts that masks have cut off do not matter, but a floating body does. */
function groundVoids({ problem: { grid }, cuts }: FiniteVolumes, stencil: Stencil): void {
  const { count, labels } = findSingularRegions(grid, stencil);
  const hasVolume = new Uint8Array(count + 1);
  labels.forEach((region, at) => stencil.weights![at] && (hasVolume[region] = 1));
  if (!hasVolume.includes(0, 1)) return;
  cuts!.role.forEach((role, index) => {
    const at = paddedIndex(grid, index);
    if (!labels[at] || hasVolume[labels[at]]) return;
    stencil.leak[at] = 1;
    if (role !== FLOATING) return;
    const { name } = cuts!.bodies[cuts!.owner[index] - 1];
    throw invalidInput(
      `${name} floats, but other bodies cover all its surface, so nothing sets its value. Leave it out.`,
    );
  });
}
