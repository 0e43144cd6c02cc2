// A small vertex separator of a connected graph. A level of a breadth-first search is hard to beat on a regular grid,
// and a cut carried up from coarser graphs on anything else, so both are tried.
import type { Steps } from '../../base/steps.js';
import { coarsen, withUnitWeights, type WeightedGraph } from './coarsen.js';
import { costOf, costOfCut, improveCut, SEPARATOR, type Cut } from './cut.js';
import { Search, type Graph } from './graph.js';

const COARSEST = 80;
/** Searches that are tried on the coarsest graph. */
const TRIALS = 4;

const better = (a: Cut, b: Cut) => (costOfCut(b) < costOfCut(a) ? b : a);

/** `rim` is a vertex far from the middle. Without `thorough`, only the searches are tried. */
export function* findSeparator(graph: Graph, rim: number, thorough: boolean): Steps<Cut> {
  const weighted = withUnitWeights(graph);
  const direct = cutByLevels(weighted, rim, 2);
  yield;
  return thorough ? better(direct, yield* cutByCoarsening(weighted, (1.5 * graph.size) / COARSEST)) : direct;
}

function* cutByCoarsening(graph: WeightedGraph, heaviest: number): Steps<Cut> {
  if (graph.size <= COARSEST) return cutByLevels(graph, 0, TRIALS);
  const { coarse, parents } = coarsen(graph, heaviest);
  yield;
  if (coarse.size > 0.9 * graph.size) return cutByLevels(graph, 0, TRIALS);
  const cut = yield* cutByCoarsening(coarse, heaviest);
  const parts = new Uint8Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) parts[vertex] = cut.parts[parents[vertex]];
  yield;
  return improveCut(graph, { parts, totals: cut.totals });
}

/** The best cut from several searches. The second starts where the first ended, and later ones from scattered vertices. */
function cutByLevels(graph: WeightedGraph, root: number, trials: number): Cut {
  const search = new Search(graph);
  let best: Cut | undefined;
  for (let trial = 1; trial <= trials; trial++) {
    const reached = search.from(root);
    const cut = improveCut(graph, cutAtBestLevel(graph, search.levels, search.levels[reached[graph.size - 1]]));
    best = best ? better(best, cut) : cut;
    root = trial === 1 ? search.farthest(reached) : reached[graph.size >> 1];
    search.levels.fill(0);
  }
  return best!;
}

function cutAtBestLevel({ size, weights }: WeightedGraph, levels: Int32Array, depth: number): Cut {
  const widths = new Int32Array(depth + 1);
  let total = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    widths[levels[vertex]] += weights[vertex];
    total += weights[vertex];
  }
  let chosen = 1;
  let totals = [0, total - widths[1], widths[1]];
  for (let level = 2, before = widths[1], least = Infinity; level < depth; before += widths[level++]) {
    const after = total - before - widths[level];
    const cost = costOf(before, after, widths[level]);
    if (cost < least) [chosen, least, totals] = [level, cost, [before, after, widths[level]]];
  }
  const parts = new Uint8Array(size);
  for (let vertex = 0; vertex < size; vertex++) {
    parts[vertex] = levels[vertex] === chosen ? SEPARATOR : levels[vertex] < chosen ? 0 : 1;
  }
  return { parts, totals };
}
