// What elements need beyond valid indices: triangles that have an area, and that do not lie on their neighbours.
import { invalidInput } from '../base/errors.js';
import type { Mesh } from './mesh.js';
import type { Sides } from './sides.js';

export interface Tiling {
  /** Of each triangle: negative where it turns clockwise. */
  areas: Float64Array;
  /** For each side, the faces to its left and to its right, or −1. Face 3·t + k is triangle t's side from corner k. */
  faces: Int32Array;
}

/** An area counts as none if moving a corner by this share of its coordinates could take it away. */
const ROUNDING = 2 * Number.EPSILON;

function signedArea({ points, triangles }: Mesh, triangle: number): number {
  const a = 2 * triangles[3 * triangle];
  const b = 2 * triangles[3 * triangle + 1];
  const c = 2 * triangles[3 * triangle + 2];
  const [bx, by] = [points[b] - points[a], points[b + 1] - points[a + 1]];
  const [cx, cy] = [points[c] - points[a], points[c + 1] - points[a + 1]];
  const [width, height] = [Math.abs(bx) + Math.abs(cx), Math.abs(by) + Math.abs(cy)];
  const noise = ROUNDING * ((Math.abs(points[a]) + width) * height + (Math.abs(points[a + 1]) + height) * width);
  const area = (bx * cy - by * cx) / 2;
  if (Math.abs(area) > noise / 2) return area;
  const corners = [a, b, c].map((at) => `${at / 2} at (${points[at]}, ${points[at + 1]})`).join(', ');
  throw invalidInput(`The mesh's triangle ${triangle} has no area: its points ${corners} lie on a line. Remove it.`);
}

export function checkTiling(mesh: Mesh, { ends, ofTriangles }: Sides): Tiling {
  const { triangles } = mesh;
  const areas = new Float64Array(triangles.length / 3).map((_, triangle) => signedArea(mesh, triangle));
  const faces = new Int32Array(ends.length).fill(-1);
  for (let face = 0; face < triangles.length; face++) {
    const side = ofTriangles[face];
    const forward = triangles[face] === ends[2 * side];
    const at = 2 * side + (forward === areas[triangleOf(face)] > 0 ? 0 : 1);
    if (faces[at] >= 0) {
      throw invalidInput(
        `The mesh's triangles ${triangleOf(faces[at])} and ${triangleOf(face)} overlap, along the side from point ` +
          `${ends[2 * side]} to point ${ends[2 * side + 1]}. One is listed twice, or the mesh is folded there.`,
      );
    }
    faces[at] = face;
  }
  return { areas, faces };
}

export const triangleOf = (face: number) => Math.floor(face / 3);

/** The one face of a side on the outline, or the two of a side within the mesh. */
export const facesOf = ({ faces }: Tiling, side: number) =>
  [faces[2 * side], faces[2 * side + 1]].filter((face) => face >= 0);

export const isOnOutline = ({ faces }: Tiling, side: number) => faces[2 * side] < 0 || faces[2 * side + 1] < 0;
