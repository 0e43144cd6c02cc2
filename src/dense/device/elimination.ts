// Right-looking blocked LU and Cholesky (Golub and Van Loan, §3.2 and §4.2). A matrix that fits one panel takes one
// dispatch, whatever the batch.
import { addProduct, addSubstitution, PANEL } from './blocks.js';
import { choleskyBlockKernel, luPanelKernel } from './panel-kernels.js';
import { from, transposedView, type View } from './view.js';
import { MOST_ALONE, type Workspace } from './workspace.js';

/** Where one thread would factor a whole tall panel, the panel is itself cut into strips, with products between them. */
const STRIP = 8;
/** A panel with more loads than this takes several dispatches, so that none holds a device for long. */
const MOST_PANEL_LOADS = 2 ** 21;

/** Eliminates `steps` columns. Rows are exchanged over their whole pitch, so a label beyond `columns` follows its row. */
export function addLu(space: Workspace, a: View, rows: number, columns: number, steps: number): void {
  const alone = !space.scope.backend.tuning.workgroupMemory;
  function factorPanel(start: number, stop: number, end: number) {
    const area = (rows - start) * (end - start);
    const loads = Math.max(area, (rows - start) * STRIP) + 2 * columns;
    const count = Math.max(1, Math.floor((alone ? MOST_ALONE : MOST_PANEL_LOADS) / loads));
    for (let first = start; first < stop; first += count) {
      const last = Math.min(stop, first + count);
      const effort = { width: area / 2, loads: (last - first) * loads };
      space.launchTeams(luPanelKernel, { a, items: space.batch, rows, first, last, end }, effort);
    }
  }
  function eliminate(start: number, stop: number, reach: number, width: number) {
    for (let first = start; first < stop; first += width) {
      const last = Math.min(stop, first + width);
      const [size, end] = [last - first, Math.min(reach, first + width)];
      if (alone && size > STRIP && rows - first > 2 * PANEL) eliminate(first, last, end, STRIP);
      else factorPanel(first, last, end);
      const [below, beside] = [from(a, last, first), from(a, first, end)];
      addSubstitution(space, from(a, first, first), beside, { size, columns: reach - end, diagonal: 0 });
      const rest = { rows: rows - last, columns: reach - end, depth: size, subtract: true };
      addProduct(space, from(a, last, end), below, beside, rest);
    }
  }
  eliminate(0, steps, columns, PANEL);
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
