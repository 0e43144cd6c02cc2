import { element } from './dom.js';

/** A table whose cells carry their column's title, so that in a narrow `.scrolls` each row can fold into a block. */
export function foldingTable(titles: HTMLTableCellElement[], rows: HTMLTableRowElement[]): HTMLTableElement {
  for (const row of rows) {
    for (const cell of [...row.cells].slice(1)) {
      if (cell.colSpan === 1) cell.dataset.title = titles[cell.cellIndex].textContent;
    }
  }
  const head = element('thead', {}, element('tr', {}, ...titles));
  return element('table', { class: 'folding' }, head, element('tbody', {}, ...rows));
}
