// The volume that a body leaves of a cell inside it goes to points outside, so that no value from inside is ever used.
import type { Description } from '../description.js';
import { neighbourIndex } from '../grid.js';
import { GHOST, type Cuts } from './types.js';

/** Each round leaves the ghosts less than half of what they had, as a rule. The rest goes to their donors. */
const ROUNDS = 3;

/** Turns whole volumes into the scheme's masses, or into the true ones if `wet`. */
export function cutVolumes(
  { grid, solid }: Description,
  { cells, role }: Cuts,
  volumes: Float64Array,
  wet: boolean,
): void {
  const list = Array.from(cells, ([index, cell]) => ({ index, cell, whole: volumes[index] }));
  role.forEach((kind, index) => kind && (volumes[index] = 0));
  for (const { index, cell, whole } of list) volumes[index] = whole * cell.mass;

  // A ghost passes its mass on as it would a source: in proportion to its links.
  const ghosts = list.flatMap(({ index, cell }) => {
    if (role[index] !== GHOST) return [];
    const links = cell.faces.flatMap(({ aperture }, side) => {
      const other = neighbourIndex(grid, index, side >> 1, 2 * (side & 1) - 1);
      const open = aperture > 0 && role[other] <= GHOST && !solid?.[other];
      return open ? { other, link: aperture / grid.spacing[side >> 1] ** 2 } : [];
    });
    const total = links.reduce((sum, { link }) => sum + link, 0);
    return total ? { index, links, total } : [];
  });
  for (let round = 0; round < ROUNDS; round++) {
    const masses = ghosts.map(({ index }) => volumes[index]);
    ghosts.forEach(({ index, links, total }, n) => {
      for (const { other, link } of links) volumes[other] += (masses[n] * link) / total;
      volumes[index] -= masses[n];
    });
  }

  for (const { index, cell, whole } of list) {
    const { donor } = cell;
    const given = volumes[index] + (wet ? whole * (cell.wet - cell.mass) : 0);
    volumes[index] = 0;
    if (donor !== undefined && !solid?.[donor]) volumes[donor] += given;
  }
}
