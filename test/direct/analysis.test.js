import { expect, test } from 'vitest';
import { finishSteps } from '../../src/base/steps.js';
import { columnCounts, eliminationTree } from '../../src/direct/elimination-tree.js';
import { cuthillMcKee } from '../../src/direct/ordering/cuthill-mckee.js';
import { graphOf } from '../../src/direct/ordering/graph.js';
import { orderGraph } from '../../src/direct/ordering/order.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { arrow, fivePoint, fromRows, randomMatrix, tridiagonal } from '../sparse/matrices.js';
import { seededRandom } from '../support/numbers.js';
import { analysisOf, factorOf, ORDERINGS, scattered } from './matrices.js';

const graphOfMatrix = (matrix) => graphOf(takeSnapshot(matrix, 'f64').matrix);

function fromEdges(size, edges) {
  const rows = Array.from({ length: size }, (_, row) => [[row, 1]]);
  for (const [a, b] of edges) rows[a].push([b, -1], [a, 1]);
  for (const [b, a] of edges) rows[a].push([b, -1], [a, 1]);
  return fromRows(size, (row) => rows[row]);
}

/** The entries in each column of L, by joining each vertex's remaining neighbours. */
function countByElimination({ size, offsets, neighbours }, order) {
  const sets = Array.from({ length: size }, (_, v) => new Set(neighbours.subarray(offsets[v], offsets[v + 1])));
  return order.map((vertex) => {
    for (const a of sets[vertex]) {
      for (const b of sets[vertex]) if (a !== b) sets[a].add(b);
      sets[a].delete(vertex);
    }
    return sets[vertex].size + 1;
  });
}

function entriesOfL(matrix, ordering) {
  const graph = graphOfMatrix(matrix);
  const order = finishSteps(orderGraph(graph, ordering, Infinity));
  return columnCounts(graph, order, eliminationTree(graph, order)).reduce((sum, count) => sum + count);
}

test("Cuthill-McKee gives the textbook's order, with bandwidth 3 for 7", () => {
  const edges = [12, 18, 25, 26, 28, 35, 37, 38, 57].map((pair) => [Math.floor(pair / 10) - 1, (pair % 10) - 1]);
  const order = [...finishSteps(cuthillMcKee(graphOfMatrix(fromEdges(8, edges))))];
  expect(order.map((vertex) => vertex + 1)).toEqual([4, 6, 2, 1, 5, 8, 7, 3]);
  expect(Math.max(...edges.map(([a, b]) => Math.abs(order.indexOf(a) - order.indexOf(b))))).toBe(3);
});

test.each(ORDERINGS.slice(1))('%s is a permutation, whose fill is counted exactly', (ordering) => {
  const pairs = fromEdges(
    90,
    Array.from({ length: 40 }, (_, i) => [i, i + 45]),
  );
  for (const matrix of [fivePoint(13, 11), scattered(90, 3), randomMatrix(70, 4), arrow(120, 110), pairs]) {
    const graph = graphOfMatrix(matrix);
    const order = finishSteps(orderGraph(graph, ordering, Infinity));
    expect(order.toSorted()).toEqual(order.map((_, i) => i));
    expect(columnCounts(graph, order, eliminationTree(graph, order))).toEqual(countByElimination(graph, order));
  }
});

test('minimum degree fills in neither a tree nor an arrow', () => {
  const random = seededRandom(1);
  const branches = Array.from({ length: 999 }, (_, i) => [i + 1, Math.floor((i + 1) * random())]);
  expect(entriesOfL(fromEdges(1000, branches), 'minimum-degree')).toBe(1999);
  expect(entriesOfL(arrow(5000, 0), 'minimum-degree')).toBe(9999);
});

test("on a grid, both orderings stay under half of George's 31/4·n²·log₂ n", () => {
  const bound = ((31 / 4) * 100 ** 2 * Math.log2(100)) / 2;
  const [dissected, greedy] = ['nested-dissection', 'minimum-degree'].map((by) => entriesOfL(fivePoint(100, 100), by));
  expect(greedy).toBeLessThan(bound);
  expect(dissected).toBeLessThan(greedy);
});

test("'auto' keeps the tree shallow where minimum degree makes a chain", () => {
  for (const matrix of [tridiagonal(5000, [-1, 2, -1]), fivePoint(900, 5)]) {
    expect(analysisOf(matrix, { ordering: 'minimum-degree' }).depth).toBeGreaterThan(60);
    expect(analysisOf(matrix).depth).toBeLessThanOrEqual(26);
  }
});

test('the analysis predicts the entries and the depth of a Cholesky factor', () => {
  const { entries, depth } = analysisOf(fivePoint(31, 40));
  expect(factorOf(fivePoint(31, 40))).toMatchObject({ entries, panels: { depth } });
});

test.each(['auto', 'minimum-degree', 'nested-dissection'])('%s gives up early on an unaffordable fill', (ordering) => {
  const matrix = fivePoint(60, 60);
  const { tree, entries } = analysisOf(matrix, { ordering, mostEntries: 5000 });
  expect(tree).toBeUndefined();
  expect(entries).toBeGreaterThan(5000);
  expect(entries).toBeLessThan(analysisOf(matrix, { ordering }).entries / 2);
});
