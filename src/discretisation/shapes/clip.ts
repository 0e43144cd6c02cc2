// What is left of a cell outside some bodies. The cell is split into Kuhn's simplices round its point, each level is taken
// as linear on them, and they are cut exactly, so the faces and the surface close (Min and Gibou, 2007).
import type { Triple } from '../../base/arrays.js';

/** Its offset from the cell's point, its weight in integrals, and then each body's level. */
export type Vertex = number[];
const WEIGHT = 3;
export const LEVELS = 4;

/** `size` is its measure over that of the whole simplex from which it was cut. */
interface Part {
  vertices: Vertex[];
  size: number;
}

/** From the middle of the 3ᵈ vertices, x fastest, to a corner, by one step along each axis. */
export interface Simplex {
  vertices: number[];
  axes: number[];
  /** The face, in the order of SIDE_NAMES, that all its vertices but the first lie on. */
  face: number;
}

export function simplicesOf(dimensions: number): Simplex[] {
  const extend = (vertices: number[], axes: number[], face?: number): Simplex[] =>
    axes.length === dimensions
      ? [{ vertices, axes, face: face! }]
      : Array.from({ length: 2 * dimensions }, (_, side) => {
          const axis = side >> 1;
          const next = vertices.at(-1)! + (side & 1 ? 1 : -1) * 3 ** axis;
          return axes.includes(axis) ? [] : extend([...vertices, next], [...axes, axis], face ?? side);
        }).flat();
  return extend([(3 ** dimensions - 1) / 2], []);
}

/** The parts where a level is positive. An edge that changes sign is split, until none does. */
function clip(part: Part, slot: number, kept: Part[]): void {
  const { vertices, size } = part;
  const wet = vertices.find((vertex) => vertex[slot] > 0);
  const dry = vertices.find((vertex) => vertex[slot] < 0);
  if (wet && !dry) kept.push(part);
  if (!wet || !dry) return;
  const share = wet[slot] / (wet[slot] - dry[slot]);
  const cut = wet.map((value, n) => (n === slot ? 0 : value + share * (dry[n] - value)));
  const without = (gone: Vertex) => vertices.map((vertex) => (vertex === gone ? cut : vertex));
  clip({ vertices: without(dry), size: size * share }, slot, kept);
  clip({ vertices: without(wet), size: size * (1 - share) }, slot, kept);
}

function clipAll(parts: Part[], slots: number[]): Part[] {
  for (const slot of slots) {
    const kept: Part[] = [];
    for (const part of parts) clip(part, slot, kept);
    parts = kept;
  }
  return parts;
}

const meanOf = (vertices: Vertex[], slot: number) =>
  vertices.reduce((sum, vertex) => sum + vertex[slot], 0) / vertices.length;

const measure = (parts: Part[]) => parts.reduce((sum, { vertices, size }) => sum + size * meanOf(vertices, WEIGHT), 0);

/** Integrals over a surface: of 1, of the offset, and of the unit normal into the body. */
export interface Surface {
  area: number;
  moment: Triple;
  normal: Triple;
}

export interface Clipped {
  /** After the first stage, the share that is left of each face. */
  apertures: number[];
  /** The share of the volume that is left after each stage. */
  shares: number[];
  /** For each level, over the whole volume. */
  surfaces: Surface[];
}

/** `stages` lists the levels, by their slots in a Vertex, in the order in which they are cut away. */
export function clipCell(simplices: Simplex[], all: Vertex[], stages: number[][]): Clipped {
  const dimensions = simplices[0].axes.length;
  const [faces, apertures] = [0, 1].map(() => Array<number>(2 * dimensions).fill(0));
  const shares = stages.map(() => 0);
  const surfaces = stages.flat().map((): Surface => ({ area: 0, moment: [0, 0, 0], normal: [0, 0, 0] }));
  let volume = 0;
  for (const { axes, face, vertices: corners } of simplices) {
    const vertices = corners.map((corner) => all[corner]);
    const rise = (n: number, slot: number) => vertices[n + 1][slot] - vertices[n][slot];
    // At a side of the box the outer simplices are flat, and the side itself is the face.
    const flat = axes.findLastIndex((axis, n) => rise(n, axis) === 0);
    if (flat > 0) continue;
    const facet = [{ vertices: vertices.slice(1), size: 1 }];
    faces[face] += measure(facet);
    apertures[face] += measure(clipAll(facet, stages[0]));
    if (flat === 0) continue;

    let parts = [{ vertices, size: 1 }];
    volume += measure(parts);
    stages.forEach((slots, stage) => {
      parts = clipAll(parts, slots);
      shares[stage] += measure(parts);
      for (const slot of slots) {
        for (const part of parts) {
          const base = part.vertices.filter((vertex) => vertex[slot] === 0);
          if (base.length !== dimensions) continue;
          // A simplex's volume is its base times its height over d, and the height is the apex's level over the slope.
          const slopes = axes.map((axis, n) => rise(n, slot) / rise(n, axis));
          const slope = Math.hypot(...slopes);
          const height = ((dimensions + 1) * meanOf(part.vertices, slot)) / slope;
          const area = (dimensions * part.size * meanOf(base, WEIGHT)) / height;
          const surface = surfaces[slot - LEVELS];
          surface.area += area;
          axes.forEach((axis, n) => {
            surface.moment[axis] += area * meanOf(base, axis);
            surface.normal[axis] -= (area * slopes[n]) / slope;
          });
        }
      }
    });
  }
  const perVolume = (vector: Triple) => vector.map((value) => value / volume) as Triple;
  return {
    apertures: apertures.map((aperture, face) => aperture && aperture / faces[face]),
    shares: shares.map((share) => share / volume),
    surfaces: surfaces.map(({ area, moment, normal }) => ({
      area: area / volume,
      moment: perVolume(moment),
      normal: perVolume(normal),
    })),
  };
}
