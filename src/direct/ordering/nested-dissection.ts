// Nested dissection (George, 1973): a separator comes after the parts that it separates. The small parts that remain
// are ordered by minimum degree, which sees the separators around them (Pellegrini, Roman and Amestoy, 2000).
import { identity } from '../arrays.js';
import type { Work } from '../progress.js';
import { SEPARATOR } from './cut.js';
import { Search, subgraph, type Graph } from './graph.js';
import { minimumDegree } from './minimum-degree.js';
import { findSeparator } from './separator.js';

/** A connected part, with its vertices' numbers in the whole graph, and one of them that is far from its middle. */
interface Part {
  graph: Graph;
  labels: Int32Array;
  rim: number;
}

const LEAF = 64;
/** Parts below this fraction of the graph hold little of the work, and get the quick search for a separator. */
const THOROUGH = 1 / 40;
/** A part is left to minimum degree if its best separator cuts off less than this fraction. */
const LEAST_SIDE = 0.02;

/** The order of elimination; or, once the separators alone give L more than `mostEntries`, that count. */
export function* nestedDissection(whole: Graph, mostEntries: number): Work<Int32Array | number> {
  const { size } = whole;
  const order = new Int32Array(size);
  const held = new Uint8Array(size);
  const scratch = new Int32Array(size);
  const pending = splitParts(whole, identity(size), new Uint8Array(size), scratch);
  // Every level of the dissection costs about one pass over the graph.
  const expected = size * Math.max(1, Math.log2(size / LEAF) + 1);
  let [last, entries, visited] = [size, 0, 0];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const { graph, labels, rim } = part;
    const { parts, totals } = yield* findSeparator(graph, rim, graph.size >= THOROUGH * size);
    if (Math.min(totals[0], totals[1]) < LEAST_SIDE * graph.size) continue;
    entries += totals[SEPARATOR] ** 2 / 2;
    if (entries > mostEntries) return entries;
    for (let v = 0; v < graph.size; v++) if (parts[v] === SEPARATOR) held[(order[--last] = labels[v])] = 1;
    for (const piece of splitParts(graph, labels, parts, scratch)) pending.push(piece);
    yield { phase: 'ordering', fraction: 0.9 * Math.min(1, (visited += graph.size) / expected) };
  }
  const leaves = minimumDegree(whole, mostEntries, held);
  for (let step = leaves.next(); ; step = leaves.next()) {
    if (!step.done) yield { phase: 'ordering', fraction: 0.9 + 0.1 * step.value!.fraction };
    else if (typeof step.value === 'number') return step.value;
    else return (order.set(step.value), order);
  }
}

/** The connected parts, larger than a leaf, that remain without the separator. */
function splitParts(graph: Graph, labels: Int32Array, parts: Uint8Array, scratch: Int32Array): Part[] {
  const search = new Search(graph);
  for (let vertex = 0; vertex < graph.size; vertex++) if (parts[vertex] === SEPARATOR) search.levels[vertex] = -1;
  const found: Part[] = [];
  for (let root = 0; root < graph.size; root++) {
    if (search.levels[root] !== 0) continue;
    const vertices = search.from(root);
    if (vertices.length <= LEAF) continue;
    const own = new Int32Array(vertices.length);
    for (let i = 0; i < own.length; i++) own[i] = labels[vertices[i]];
    const rim = vertices.lastIndexOf(search.farthest(vertices));
    found.push({ graph: subgraph(graph, vertices, scratch), labels: own, rim });
  }
  return found;
}
