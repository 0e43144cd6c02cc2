// Householder QR. A panel's reflectors reach the other columns together, through three products (the UT transform of
// Joffrain, Low, Quintana-Ortí, van de Geijn and Van Zee). Pivoting needs every column after every step, and cannot wait.
//
// One block holds a line for each column of A, then one for each reflector, then the labels of A's rows, so that one
// exchange of rows reaches them all. After its values, a column's line has a quad for its label and one for its peak.
import { padToFour } from '../../backend/backend.js';
import type { QrPlan } from '../householder.js';
import { peakOf } from '../lines.js';
import { identities, keepTriangle, tabulate, valueAt, zeros, type Stack } from '../stack.js';
import { addProduct, addSubstitution, PANEL } from './blocks.js';
import { reflectKernel, reflectorKernel } from './orthogonal-kernels.js';
import { from, transposedView, type View } from './view.js';
import type { Workspace } from './workspace.js';

/** Plans the factorisation, and returns the function that reads it. */
export function addQr(space: Workspace, matrix: Stack, plan: QrPlan) {
  const { rows, columns, batch } = matrix;
  const { steps = Math.min(rows, columns), pivoted = false, withoutQ } = plan;
  const [length, lines] = [padToFour(rows), padToFour(columns) + padToFour(steps) + 1];
  const q = withoutQ ? undefined : space.put(space.reserve(steps, rows), identities(steps, steps, batch));
  const a = space.reserve(lines, length + 8);
  const v = from(a, padToFour(columns), 0);
  const [columnLabels, rowLabels] = [transposedView(from(a, 0, length)), from(a, lines - 1, 0)];
  space.put(transposedView(a), matrix);
  space.put(
    columnLabels,
    tabulate(1, columns, batch, (_, __, j) => j),
  );
  space.put(
    rowLabels,
    tabulate(1, rows, batch, (_, __, i) => i),
  );
  const peakIn = (entry: number, j: number) =>
    Math.fround(peakOf(matrix.values, entry * rows * columns + j, rows, columns));
  if (pivoted) space.put(from(a, 0, length + 4), tabulate(columns, 1, batch, peakIn));
  const reflectBlock = blockReflection(space, v, rows, steps, columns);

  for (let first = 0; first < steps; first += PANEL) {
    const end = pivoted ? columns : Math.min(columns, first + PANEL);
    for (let k = first; k < Math.min(steps, first + PANEL); k++) {
      const [step, height, count] = [{ a, v, k, pivoted }, rows - k, end - k - 1];
      const effort = { width: rows, loads: 3 * height + (pivoted ? 3 * (rows + lines) : 0) };
      space.launchTeams(reflectorKernel, { ...step, items: batch, rows, columns, lines }, effort);
      const others = { ...step, items: batch * count, quads: length / 4, count };
      if (count > 0) space.launchTeams(reflectKernel, others, { width: length / 4, loads: height });
    }
    if (end < columns) reflectBlock(first, from(a, end, 0), columns - end, false);
  }
  for (let first = PANEL * Math.floor((steps - 1) / PANEL); q && first >= 0; first -= PANEL) {
    reflectBlock(first, from(q, first, 0), steps - first, true);
  }

  return async () => {
    const take = await space.read(a);
    const r = keepTriangle(take(transposedView(a), steps, columns), 'upper');
    const basis = q
      ? restoreRows(take(transposedView(q), rows, steps), take(rowLabels, 1, rows))
      : zeros(rows, 0, batch);
    return { q: basis, r, order: take(columnLabels, 1, columns) };
  };
}

/**
 * Returns the function that applies the panel of reflectors from `first` on to `count` lines X, in their order or
 * `backwards`: X −= Y·V, where T·Yᵀ = V·Xᵀ and T is a triangle of V·Vᵀ with half its diagonal.
 */
function blockReflection(space: Workspace, v: View, rows: number, steps: number, mostLines: number) {
  const widest = Math.min(PANEL, steps);
  const [gram, shares] = [space.reserve(widest, widest), space.reserve(mostLines, widest)];
  return (first: number, lines: View, count: number, backwards: boolean) => {
    const [size, depth] = [Math.min(PANEL, steps - first), rows - first];
    const [panel, x] = [from(v, first, first), from(lines, 0, first)];
    addProduct(space, gram, panel, panel, { rows: size, columns: size, depth, transposed: true });
    addProduct(space, shares, x, panel, { rows: count, columns: size, depth, transposed: true });
    addSubstitution(space, gram, transposedView(shares), { size, columns: count, upper: backwards, diagonal: 0.5 });
    addProduct(space, x, shares, panel, { rows: count, columns: depth, depth: size, subtract: true });
  };
}

function restoreRows(exchanged: Stack, labels: Stack): Stack {
  const { rows, columns, batch } = exchanged;
  const restored = zeros(rows, columns, batch);
  for (let row = 0; row < batch * rows; row++) {
    const entry = Math.floor(row / rows);
    const target = entry * rows + valueAt(labels, entry, 0, row % rows);
    restored.values.set(exchanged.values.subarray(row * columns, (row + 1) * columns), target * columns);
  }
  return restored;
}
