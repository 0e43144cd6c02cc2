// The result as files, in SI units.
import { writeNpy, writeVtk } from 'gridsolve';
import { download } from '../common/download.js';
import type { Picture } from './picture.js';

/** The field that colours the picture. */
export function downloadNpy({ sheet, fields, colours }: Picture): void {
  const name = Object.keys(fields).find((key) => fields[key] === colours);
  download(`${sheet.scene.model}-${name}.npy`, writeNpy(colours, sheet.grid.size));
}

/** Every field, and `cutout`, which is 1 in the holes. */
export function downloadVti({ sheet: { scene, grid, cutout }, fields }: Picture): void {
  download(`${scene.model}.vti`, writeVtk(grid, { ...fields, cutout }));
}
