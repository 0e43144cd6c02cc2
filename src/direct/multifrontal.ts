// The numerical factorisation: Cholesky, or LU in which a column with no stable pivot waits for the parent's front.
import type { Block } from '../dense/block.js';
import { factorCholesky } from '../dense/cholesky.js';
import { factorLu } from '../dense/lu.js';
import type { Analysis } from './analyse.js';
import { withRoom } from './arrays.js';
import { frontEntries, frontFlops, type AssemblyTree } from './assembly-tree.js';
import { NO_PARENT } from './elimination-tree.js';
import { factorTooLarge, numericallySingular } from './errors.js';
import { Assembler } from './fronts.js';
import { invertPanel, type Panels, type Side } from './panels.js';
import type { Work } from './progress.js';

/** No entry of L exceeds the reciprocal of this. */
const PIVOT_THRESHOLD = 0.1;
/** The scaled matrix has entries near 1, so a smaller pivot is only rounding error. */
const LEAST_PIVOT = 2 ** -52;

/** The factors and their entries; or nothing, if Cholesky finds the matrix not to be definite. */
export function* factorFronts(
  analysis: Analysis,
  tree: AssemblyTree,
): Work<(Panels & { entries: number }) | undefined> {
  const { scaled, symmetric, mostEntries } = analysis;
  const { order, parents, levels, depth } = tree;
  const assembler = new Assembler(scaled.matrix, tree, symmetric);
  const [pivotStarts, rowStarts, valueStarts] = [0, 1, 2].map(() => new Int32Array(parents.length + 1));
  const allocate = () => ({ values: new Float64Array(tree.panelValues), indices: new Int32Array(tree.panelRows) });
  const lower: Side = { ...allocate(), scales: scaled.rowScales };
  const upper: Side = { ...(symmetric ? lower : allocate()), scales: scaled.columnScales };
  const rowOrder = order.map((row) => scaled.rows[row]);
  let [entries, flops] = [0, 0];

  /** Makes room for a front's panel, and notes its rows. */
  function reserve(side: Side, index: number, steps: Int32Array, labels: Int32Array): Block {
    side.values = withRoom(side.values, valueStarts[index + 1]);
    side.indices = withRoom(side.indices, rowStarts[index + 1]);
    for (let i = 0; i < steps.length; i++) side.indices[rowStarts[index] + i] = labels[steps[i]];
    return { values: side.values, offset: valueStarts[index], stride: pivotStarts[index + 1] - pivotStarts[index] };
  }

  for (let index = 0; index < parents.length; index++) {
    const front = assembler.outline(index);
    const { size, candidates, rows, columns } = front;
    const needed = entries + size * size;
    if (needed > mostEntries) throw factorTooLarge(needed, mostEntries, symmetric, analysis.ordering);
    const block = assembler.assemble(index, front);
    const pivots = yield* symmetric
      ? factorCholesky(block, size, candidates, LEAST_PIVOT)
      : factorLu(block, size, { candidates, threshold: PIVOT_THRESHOLD, least: LEAST_PIVOT, rows, columns });
    if (pivots < candidates && symmetric) return undefined;
    if (pivots < candidates && parents[index] === NO_PARENT) throw numericallySingular(rowOrder[rows[pivots]]);
    assembler.setAside(index, front, pivots);

    pivotStarts[index + 1] = pivotStarts[index] + pivots;
    rowStarts[index + 1] = rowStarts[index] + size;
    valueStarts[index + 1] = valueStarts[index] + size * pivots;
    if (!symmetric) {
      transposeBorder(block, size, pivots);
      yield* invertPanel(reserve(upper, index, columns, order), block, size, pivots);
      transposeBorder(block, size, pivots);
      for (let k = 0; k < pivots; k++) block.values[k * size + k] = 1;
    }
    yield* invertPanel(reserve(lower, index, rows, rowOrder), block, size, pivots);
    entries += frontEntries(size, pivots);
    flops += frontFlops(size, pivots);
    yield { phase: 'factoring', fraction: Math.min(1, flops / tree.flops) };
  }
  return { pivotStarts, rowStarts, valueStarts, levels, depth, lower, upper, entries };
}

/** Exchanges the first `pivots` rows with those columns, which puts Uᵀ where L was. */
function transposeBorder({ values }: Block, size: number, pivots: number): void {
  for (let i = 1; i < size; i++) {
    for (let j = 0, end = Math.min(i, pivots); j < end; j++) {
      const held = values[i * size + j];
      values[i * size + j] = values[j * size + i];
      values[j * size + i] = held;
    }
  }
}
