// Finds the triangle that holds a point, in a tree of bounding boxes. Unlike a grid of bins, that suits a graded mesh.
import type { Mesh } from './mesh.js';

export type Locator = (x: number, y: number) => Location | undefined;

interface Location {
  triangle: number;
  /** The point as a weighted mean of the triangle's corners. */
  barycentric: number[];
}

/** The triangles from `first` up to `end` in the tree's order. */
interface Branch {
  /** The least x and y, and the largest. */
  box: number[];
  first: number;
  end: number;
  /** Made when a search first comes by, so that a few points cost only a few passes over the mesh. */
  halves?: Branch[];
}

const LEAF = 8;
/** A point may lie outside by this share of the mesh's extent, and by the rounding of its coordinates. */
const SLACK = 1e-9;

export function createLocator(mesh: Mesh): Locator {
  const { points, triangles } = mesh;
  const order = new Uint32Array(triangles.length / 3).map((_, triangle) => triangle);
  const corner = (triangle: number, k: number, axis: number) => points[2 * triangles[3 * triangle + k] + axis];
  const centre = (at: number, axis: number) =>
    corner(order[at], 0, axis) + corner(order[at], 1, axis) + corner(order[at], 2, axis);

  function branch(first: number, end: number): Branch {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = first; at < end; at++) {
      for (let n = 0; n < 6; n++) {
        const value = corner(order[at], n >> 1, n & 1);
        if (value < box[n & 1]) box[n & 1] = value;
        if (value > box[2 + (n & 1)]) box[2 + (n & 1)] = value;
      }
    }
    return { box, first, end };
  }

  /** Cuts across the longer axis, at the mean of the triangles' centres. */
  function halve({ box, first, end }: Branch): Branch[] {
    const axis = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
    let mean = 0;
    for (let at = first; at < end; at++) mean += centre(at, axis) / (end - first);
    let middle = first;
    for (let at = first; at < end; at++) {
      if (centre(at, axis) >= mean) continue;
      [order[middle], order[at]] = [order[at], order[middle]];
      middle++;
    }
    if (middle === first || middle === end) middle = (first + end) >> 1;
    return [branch(first, middle), branch(middle, end)];
  }

  const root = branch(0, order.length);
  const extent = Math.max(root.box[2] - root.box[0], root.box[3] - root.box[1]);
  const slack = SLACK * extent + 4 * Number.EPSILON * Math.max(...root.box.map(Math.abs));
  return (x, y) => {
    let nearest: (Location & { outside: number }) | undefined;
    for (const pending = [root]; pending.length > 0;) {
      const next = pending.pop()!;
      const { box, first, end } = next;
      if (x < box[0] - slack || y < box[1] - slack || x > box[2] + slack || y > box[3] + slack) continue;
      if (end - first > LEAF) {
        pending.push(...(next.halves ??= halve(next)));
        continue;
      }
      for (let at = first; at < end; at++) {
        const found = locateIn(mesh, order[at], x, y);
        if (found.outside <= 0) return found;
        if (found.outside <= (nearest?.outside ?? slack)) nearest = found;
      }
    }
    return nearest;
  };
}

/** `outside` is how far the point lies beyond the line of a side, at most. */
function locateIn({ points, triangles }: Mesh, triangle: number, x: number, y: number) {
  const barycentric = [0, 0, 0];
  const lengths = [0, 0, 0];
  for (let k = 0; k < 3; k++) {
    const from = 2 * triangles[3 * triangle + ((k + 1) % 3)];
    const to = 2 * triangles[3 * triangle + ((k + 2) % 3)];
    const [alongX, alongY] = [points[to] - points[from], points[to + 1] - points[from + 1]];
    barycentric[k] = alongX * (y - points[from + 1]) - alongY * (x - points[from]);
    lengths[k] = Math.sqrt(alongX * alongX + alongY * alongY);
  }
  const total = barycentric[0] + barycentric[1] + barycentric[2];
  let outside = -Infinity;
  for (let k = 0; k < 3; k++) {
    outside = Math.max(outside, (-Math.sign(total) * barycentric[k]) / lengths[k]);
    barycentric[k] /= total;
  }
  return { triangle, barycentric, outside };
}
