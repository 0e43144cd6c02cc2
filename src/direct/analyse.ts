// All that is known of a factorisation before any of it is computed or allocated.
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { buildAssemblyTree, type AssemblyTree } from './assembly-tree.js';
import { graphOf, type Graph } from './ordering/graph.js';
import { orderGraph, type NamedOrdering, type Ordering } from './ordering/order.js';
import type { Work } from './progress.js';
import { scaleForCholesky, scaleForLu, type ScaledMatrix } from './scaling.js';

export interface AnalysisOptions {
  ordering?: Ordering;
  /** The most entries in L + U that are affordable. An ordering stops as soon as it is clearly beyond them. */
  mostEntries?: number;
}

export interface Analysis extends Required<AnalysisOptions> {
  matrix: SquareMatrix;
  scaled: ScaledMatrix;
  /** Whether Cholesky will be tried. */
  symmetric: boolean;
  /** Absent if the factors are not affordable. */
  tree?: AssemblyTree;
  /** In L + U, before any pivot is delayed. Without a tree it may be only a lower bound. */
  entries: number;
  /** Of the factorisation, and the levels of its tree: a solve takes 2·depth + 2 dispatches. Infinite without a tree. */
  flops: number;
  depth: number;
}

/** 1 GiB in f64 or df64. The host and the backend each hold the factors. */
export const MOST_ENTRIES = 2 ** 27;
/** A tree of this depth solves twice in 120 dispatches, as `encode` does. */
const SHALLOW = 26;
/** From this many rows, nested dissection is the more likely to win, and goes first. */
const LARGE = 20_000;

/** Throws if the matrix is structurally singular. */
export function* analyse(matrix: SquareMatrix, options: AnalysisOptions = {}): Work<Analysis> {
  const { ordering = 'auto', mostEntries = MOST_ENTRIES } = options;
  yield { phase: 'ordering', fraction: 0 };
  const definite = scaleForCholesky(matrix);
  const scaled = definite ?? (yield* scaleForLu(matrix));
  return yield* predict({ matrix, scaled, symmetric: definite !== undefined, ordering, mostEntries });
}

/** For a symmetric matrix that turned out indefinite. Its tree still holds if no row has to move. */
export function* analyseForLu(analysis: Analysis): Work<Analysis> {
  const scaled = yield* scaleForLu(analysis.matrix);
  const revised = { ...analysis, scaled, symmetric: false, flops: 2 * analysis.flops };
  return scaled.rows.every((row, i) => row === i) ? revised : yield* predict(revised);
}

function* predict(known: Omit<Analysis, 'tree' | 'entries' | 'flops' | 'depth'>): Work<Analysis> {
  const { scaled, symmetric, ordering, mostEntries } = known;
  yield;
  const graph = graphOf(scaled.matrix);
  yield;
  const found = yield* ordering === 'auto' ? chooseTree(graph, mostEntries) : findTree(graph, ordering, mostEntries);
  if (typeof found === 'number') return { ...known, tree: undefined, entries: found, flops: Infinity, depth: Infinity };
  return {
    ...known,
    tree: found,
    entries: found.entries,
    flops: found.flops / (symmetric ? 2 : 1),
    depth: found.depth,
  };
}

/** The tree, or the entries that make it unaffordable. */
function* findTree(graph: Graph, ordering: NamedOrdering, mostEntries: number): Work<AssemblyTree | number> {
  const order = yield* orderGraph(graph, ordering, (mostEntries + graph.size) / 2);
  if (typeof order === 'number') return 2 * order - graph.size;
  const tree = yield* buildAssemblyTree(graph, order);
  return tree.entries > mostEntries ? tree.entries : tree;
}

/** Takes the first ordering if its tree is shallow and has no more fill than a planar graph's, and else the better. */
function* chooseTree(graph: Graph, mostEntries: number): Work<AssemblyTree | number> {
  const { size, neighbours } = graph;
  const orderings: NamedOrdering[] = ['minimum-degree', 'nested-dissection'];
  if (size >= LARGE) orderings.reverse();
  const first = yield* findTree(graph, orderings[0], mostEntries);
  const planarFill = (size + neighbours.length) * (1 + Math.log2(size));
  if (typeof first !== 'number' && first.depth <= SHALLOW && first.entries <= planarFill) return first;
  const second = yield* findTree(graph, orderings[1], mostEntries);
  if (typeof first === 'number') return typeof second === 'number' ? Math.min(first, second) : second;
  if (typeof second === 'number') return first;
  const burden = ({ entries, depth }: AssemblyTree) => entries * Math.max(1, depth / SHALLOW) ** 2;
  return burden(second) < burden(first) ? second : first;
}
