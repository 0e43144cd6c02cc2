import { invalidInput } from '../../base/errors.js';
import type { Mesh } from '../../triangulation/mesh.js';
import type { Contents, Elements } from './contents.js';

/** Of the mesh's width. A tilt of this much changes lengths by 1e-12. */
const FLATNESS = 1e-6;

/** Keeps the file's order, less the nodes that no triangle uses, the lines that end at those, and repeats. */
export function toMesh(contents: Contents): Required<Mesh> {
  if (contents.triangles.nodes.length === 0) {
    throw invalidInput(
      'The file has no triangles. Mesh it with gmsh -2. Where there are physical groups, Gmsh saves only their ' +
        'elements, so add a Physical Surface.',
    );
  }
  const placesOf = ({ nodes }: Elements) =>
    new Int32Array(nodes.length).map((_, at) => {
      const place = contents.places.get(nodes[at]);
      if (place !== undefined) return place;
      throw invalidInput(`An element uses node ${nodes[at]}, which the file does not list. Save the mesh again.`);
    });
  const corners = placesOf(contents.triangles);
  const { points, pointOf } = usedPoints(contents.coordinates, corners);

  const { distinct, indexOf } = withoutRepeats(corners, 3);
  const triangles = Uint32Array.from(distinct.map((place) => pointOf[place]));
  const regions = named(contents.triangles, indexOf, (members) => members);

  const lines = withoutRepeats(placesOf(contents.lines), 2);
  const endsOf = (line: number) => [pointOf[lines.distinct[2 * line]], pointOf[lines.distinct[2 * line + 1]]];
  const edges = named(contents.lines, lines.indexOf, (members) =>
    members.map(endsOf).flatMap((ends) => (ends.includes(-1) ? [] : ends)),
  );
  return { points, triangles, edges, regions };
}

/** `pointOf` is −1 for a node that is left out. */
function usedPoints(coordinates: number[], corners: Int32Array) {
  const used = new Int32Array(coordinates.length / 3);
  for (const place of corners) used[place] = 1;
  let count = 0;
  const pointOf = used.map((isUsed) => (isUsed ? count++ : -1));
  const points = new Float64Array(2 * count);
  const low = [Infinity, Infinity, Infinity];
  const high = low.map((value) => -value);
  pointOf.forEach((point, place) => {
    for (let axis = 0; point >= 0 && axis < 3; axis++) {
      const value = coordinates[3 * place + axis];
      if (axis < 2) points[2 * point + axis] = value;
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    }
  });
  if (high[2] - low[2] > FLATNESS * Math.max(high[0] - low[0], high[1] - low[1])) {
    throw invalidInput(
      `The mesh does not lie in a plane z = constant: z runs from ${low[2]} to ${high[2]}. Draw it in the x-y plane.`,
    );
  }
  return { points, pointOf };
}

/** Elements with the same nodes, in any order, are one. `indexOf` gives each element's index among the distinct ones. */
function withoutRepeats(nodes: Int32Array, width: number) {
  const count = nodes.length / width;
  // The least and greatest of up to three nodes, and their sum, tell them all. Each is below 2²⁴.
  const extremes = new Float64Array(count);
  const sums = new Int32Array(count);
  for (let n = 0; n < count; n++) {
    const [a, b, c] = [nodes[width * n], nodes[width * n + 1], nodes[width * n + width - 1]];
    extremes[n] = Math.min(a, b, c) * 2 ** 24 + Math.max(a, b, c);
    sums[n] = width === 3 ? a + b + c : 0;
  }
  const compare = (m: number, n: number) => extremes[m] - extremes[n] || sums[m] - sums[n];
  const order = Array.from({ length: count }, (_, n) => n).sort(compare);
  const first = new Int32Array(count);
  order.forEach((n, at) => (first[n] = at > 0 && compare(order[at - 1], n) === 0 ? first[order[at - 1]] : n));

  const distinct = new Int32Array(nodes.length);
  const indexOf = new Int32Array(count);
  let kept = 0;
  for (let n = 0; n < count; n++) {
    indexOf[n] = first[n] === n ? kept++ : indexOf[first[n]];
    for (let k = 0; first[n] === n && k < width; k++) distinct[width * indexOf[n] + k] = nodes[width * n + k];
  }
  return { distinct: distinct.subarray(0, width * kept), indexOf };
}

/** The groups that have members, by name or else by number. */
function named({ memberships, names }: Elements, indexOf: Int32Array, list: (members: number[]) => number[]) {
  const groups = new Map<string, Set<number>>();
  for (let at = 0; at < memberships.length; at += 2) {
    const name = names.get(memberships[at + 1]) || String(memberships[at + 1]);
    groups.set(name, (groups.get(name) ?? new Set<number>()).add(indexOf[memberships[at]]));
  }
  const lists = [...groups].map(([name, members]) => [name, Uint32Array.from(list([...members]))] as const);
  return Object.fromEntries(lists.filter(([, { length }]) => length > 0));
}
