// The ordering of Cuthill and McKee, which keeps the entries near the diagonal.
import type { Steps } from '../../base/steps.js';
import { groupByKey } from '../arrays.js';
import { degreeOf, Search, type Graph } from './graph.js';

/** Breadth first from the rim of each connected part, taking neighbours by least degree and then by index. */
export function* cuthillMcKee(graph: Graph): Steps<Int32Array> {
  const { size, offsets, neighbours } = graph;
  const degrees = new Int32Array(size).map((_, vertex) => degreeOf(graph, vertex));
  const search = new Search(graph);
  const order = new Int32Array(size);
  const placed = new Uint8Array(size);
  let count = 0;
  for (const start of groupByKey(degrees, size).members) {
    if (placed[start]) continue;
    placed[(order[count++] = findRim(search, start))] = 1;
    for (let head = count - 1; head < count; head++) {
      const first = count;
      for (let at = offsets[order[head]]; at < offsets[order[head] + 1]; at++) {
        if (!placed[neighbours[at]]) placed[(order[count++] = neighbours[at])] = 1;
      }
      if (count > first + 1) order.subarray(first, count).sort((a, b) => degrees[a] - degrees[b] || a - b);
      if (head % 4096 === 0) yield;
    }
  }
  return order;
}

/** George and Liu's pseudo-peripheral vertex: move to the farthest one for as long as that deepens the search. */
function findRim(search: Search, start: number): number {
  for (let rim = start, next = start, depth = 0; ;) {
    const reached = search.from(next);
    const farthest = search.farthest(reached);
    const levels = search.levels[farthest];
    search.forget(reached);
    if (levels <= depth) return rim;
    [rim, next, depth] = [next, farthest, levels];
  }
}
