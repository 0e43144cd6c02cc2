// Heavy-edge matching (Karypis and Kumar, 1998): a graph of about half the size with the same separators, roughly.
import type { Graph } from './graph.js';

/** Weights count the vertices and edges of the original graph that each stands for. */
export interface WeightedGraph extends Graph {
  weights: Int32Array;
  edgeWeights: Int32Array;
}

export const withUnitWeights = ({ size, offsets, neighbours }: Graph): WeightedGraph => ({
  size,
  offsets,
  neighbours,
  weights: new Int32Array(size).fill(1),
  edgeWeights: new Int32Array(neighbours.length).fill(1),
});

/** Joins vertices in pairs no heavier than `heaviest`. `parents` gives each its vertex in the coarse graph. */
export function coarsen(fine: WeightedGraph, heaviest: number): { coarse: WeightedGraph; parents: Int32Array } {
  const mates = matchHeavyEdges(fine, heaviest);
  const parents = new Int32Array(fine.size);
  let size = 0;
  for (let vertex = 0; vertex < fine.size; vertex++) {
    if (mates[vertex] >= vertex) parents[vertex] = parents[mates[vertex]] = size++;
  }
  const offsets = new Int32Array(size + 1);
  const weights = new Int32Array(size);
  const neighbours = new Int32Array(fine.offsets[fine.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const slots = new Int32Array(size).fill(-1);
  let count = 0;
  for (let first = 0; first < fine.size; first++) {
    if (mates[first] < first) continue;
    const parent = parents[first];
    for (let vertex = first; ; vertex = mates[first]) {
      weights[parent] += fine.weights[vertex];
      for (let at = fine.offsets[vertex], end = fine.offsets[vertex + 1]; at < end; at++) {
        const other = parents[fine.neighbours[at]];
        if (other === parent) continue;
        if (slots[other] < offsets[parent]) neighbours[(slots[other] = count++)] = other;
        edgeWeights[slots[other]] += fine.edgeWeights[at];
      }
      if (vertex === mates[first]) break;
    }
    offsets[parent + 1] = count;
  }
  return { coarse: { size, offsets, neighbours, weights, edgeWeights }, parents };
}

/** Each vertex's mate, or itself. */
function matchHeavyEdges({ size, offsets, neighbours, weights, edgeWeights }: WeightedGraph, heaviest: number) {
  const mates = new Int32Array(size).fill(-1);
  for (let vertex = 0; vertex < size; vertex++) {
    if (mates[vertex] >= 0) continue;
    let mate = vertex;
    let strongest = 0;
    for (let at = offsets[vertex], end = offsets[vertex + 1]; at < end; at++) {
      const other = neighbours[at];
      if (mates[other] >= 0 || edgeWeights[at] <= strongest || weights[vertex] + weights[other] > heaviest) continue;
      mate = other;
      strongest = edgeWeights[at];
    }
    mates[vertex] = mate;
    mates[mate] = vertex;
  }
  return mates;
}
