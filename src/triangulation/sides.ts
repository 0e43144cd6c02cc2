// The sides of a mesh's triangles, each once, in the order in which the triangles first name them. That is also the
// order of a quadratic element's mid-side nodes.
import type { Mesh } from './mesh.js';

export interface Sides {
  /** Two points for each side. */
  ends: Uint32Array;
  /** For each triangle, its sides from corner 0 to 1, from 1 to 2, and from 2 to 0. */
  ofTriangles: Uint32Array;
  /** The side that joins two points, or −1. */
  between(a: number, b: number): number;
}

export function listSides({ points, triangles }: Mesh): Sides {
  const ends = new Uint32Array(2 * triangles.length);
  // The sides of each lower end, as a chain.
  const latest = new Int32Array(points.length / 2).fill(-1);
  const earlier = new Int32Array(triangles.length);
  function between(a: number, b: number): number {
    let side = latest[Math.min(a, b)];
    while (side >= 0 && ends[2 * side + 1] !== Math.max(a, b)) side = earlier[side];
    return side;
  }
  let count = 0;
  const ofTriangles = triangles.map((a, at) => {
    const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const known = between(a, b);
    if (known >= 0) return known;
    const lower = Math.min(a, b);
    ends[2 * count] = lower;
    ends[2 * count + 1] = Math.max(a, b);
    earlier[count] = latest[lower];
    return (latest[lower] = count++);
  });
  return { ends: ends.subarray(0, 2 * count), ofTriangles, between };
}

/** x and y of the mesh's points, and then of the middles of its sides. */
export function quadraticNodes({ points }: Mesh, { ends }: Sides): Float64Array {
  const nodes = new Float64Array(points.length + ends.length);
  nodes.set(points);
  for (let at = 0; at < ends.length; at++) {
    const [first, axis] = [at & ~1, at & 1];
    nodes[points.length + at] = (points[2 * ends[first] + axis] + points[2 * ends[first + 1] + axis]) / 2;
  }
  return nodes;
}
