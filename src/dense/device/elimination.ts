// Right-looking blocked LU and Cholesky (Golub and Van Loan, §3.2 and §4.2). A matrix that fits one panel takes one
// dispatch, whatever the batch.
import { addProduct, addSubstitution, PANEL } from './blocks.js';
import { choleskyBlockKernel, luPanelKernel } from './panel-kernels.js';
import { from, transposedView, type View } from './view.js';
import type { Workspace } from './workspace.js';

/** Eliminates `steps` columns. Rows are exchanged over their whole pitch, so a label beyond `columns` follows its row. */
export function addLu(space: Workspace, a: View, rows: number, columns: number, steps: number): void {
  for (let first = 0; first < steps; first += PANEL) {
    const last = Math.min(steps, first + PANEL);
    const [size, end] = [last - first, Math.min(columns, first + PANEL)];
    const area = (rows - first) * (end - first);
    const effort = { width: area / 2, loads: size * (area + 2 * columns) };
    space.launchTeams(luPanelKernel, { a, items: space.batch, rows, first, last, end }, effort);
    const [below, beside] = [from(a, last, first), from(a, first, end)];
    addSubstitution(space, from(a, first, first), beside, { size, columns: columns - end, diagonal: 0 });
    const rest = { rows: rows - last, columns: columns - end, depth: size, subtract: true };
    addProduct(space, from(a, last, end), below, beside, rest);
  }
}

export function addCholesky(space: Workspace, a: View, order: number): void {
  for (let first = 0; first < order; first += PANEL) {
    const size = Math.min(PANEL, order - first);
    const [end, rest] = [first + size, order - first - size];
    const [corner, below] = [from(a, first, first), from(a, end, first)];
    const effort = { width: (size * size) / 2, loads: size ** 3 / 2 };
    space.launchTeams(choleskyBlockKernel, { a: corner, items: space.batch, size }, effort);
    addSubstitution(space, corner, transposedView(below), { size, columns: rest });
    const update = { rows: rest, columns: rest, depth: size, subtract: true, transposed: true, lower: true };
    addProduct(space, from(a, end, end), below, below, update);
  }
}
