import { identity } from '../arrays.js';
import type { Work } from '../progress.js';
import { cuthillMcKee } from './cuthill-mckee.js';
import { degreeOf, subgraph, type Graph } from './graph.js';
import { minimumDegree } from './minimum-degree.js';
import { nestedDissection } from './nested-dissection.js';

export const ORDERINGS = ['auto', 'natural', 'rcm', 'minimum-degree', 'nested-dissection'] as const;
export type Ordering = (typeof ORDERINGS)[number];
export type NamedOrdering = Exclude<Ordering, 'auto'>;

/** The vertices in their order of elimination; or, if L clearly gets more than `mostEntries`, how many at least. */
export function* orderGraph(graph: Graph, ordering: NamedOrdering, mostEntries: number): Work<Int32Array | number> {
  const all = identity(graph.size);
  if (ordering === 'natural') return all;
  if (ordering === 'rcm') return (yield* cuthillMcKee(graph)).reverse();
  const reduceFill = ordering === 'minimum-degree' ? minimumDegree : nestedDissection;
  // Dense rows go last: they would make minimum degree quadratic, and bring all vertices within two steps of each other.
  const isDense = (vertex: number) => degreeOf(graph, vertex) > 10 * Math.sqrt(graph.size);
  const dense = all.filter(isDense);
  if (dense.length === 0) return yield* reduceFill(graph, mostEntries);
  const sparse = all.filter((vertex) => !isDense(vertex));
  const order = yield* reduceFill(subgraph(graph, sparse, new Int32Array(graph.size)), mostEntries);
  if (typeof order === 'number') return order;
  all.set(order.map((vertex) => sparse[vertex]));
  all.set(dense, sparse.length);
  return all;
}
