// Sparse elimination of a network in double-double. A pivot is the sum of its node's conductances and leak, so nothing
// is subtracted and any contrast is harmless (Grassmann, Taksar and Heyman, 1985).
import { add, divide, multiply, productError, sumError, ZERO } from './double-double.js';

/** The grid's points by nested dissection (George, 1973). A periodic axis is first cut open at its start. */
function dissect(axes) {
  const order = [];
  function visit(first, extents, closed) {
    if (extents.includes(0)) return;
    const longest = Math.max(...extents);
    const axis = extents.indexOf(longest);
    const { stride } = axes[axis];
    if (longest === extents.reduce((a, b) => a * b)) {
      for (let i = 0; i < longest; i++) order.push(first + i * stride);
      return;
    }
    const cut = closed[axis] ? 0 : longest >> 1;
    const opened = closed.with(axis, false);
    visit(first, extents.with(axis, cut), opened);
    visit(first + (cut + 1) * stride, extents.with(axis, longest - cut - 1), opened);
    visit(first + cut * stride, extents.with(axis, 1), opened);
  }
  const [extents, closed] = [axes.map(({ n }) => n), axes.map(({ periodic }) => periodic)];
  visit(0, extents, closed);
  return order;
}

/**
 * Factors the network, whose every region must leak by `leakOf(node)`. The result solves it for `loadOf(node)`, and
 * gives the values by grid index.
 */
export function factorise({ axes, nodes, held }, leakOf) {
  const rank = new Int32Array(held.length);
  dissect(axes).forEach((index, place) => (rank[index] = place));
  const ordered = nodes.toSorted((a, b) => rank[a.index] - rank[b.index]);
  ordered.forEach(({ index }, place) => (rank[index] = place));

  // A column holds the conductances from its node to later ones, at the time of its elimination.
  const columns = [];
  const waiting = ordered.map(() => []);
  const sums = new Float64Array(2 * ordered.length);
  const conductanceOf = ({ values }, entry) => [values[2 * entry], values[2 * entry + 1]];

  /** Adds `share` of a column's remaining conductances to the sums, and lists the rows that are new. */
  function gather({ rows, values, next }, [shareHigh, shareLow], found) {
    for (let entry = next; entry < rows.length; entry++) {
      const at = 2 * rows[entry];
      const value = values[2 * entry];
      const before = sums[at];
      if (before === 0) found.push(rows[entry]);
      const product = shareHigh * value;
      const sum = before + product;
      const rest = productError(shareHigh, value, product) + shareHigh * values[2 * entry + 1] + shareLow * value;
      sums[at] = sum;
      sums[at + 1] += sumError(before, product, sum) + rest;
    }
  }

  ordered.forEach((node, place) => {
    const found = [];
    let leak = leakOf(node);
    for (const { other, conductance } of node.links) {
      if (rank[other.index] > place) gather({ rows: [rank[other.index]], values: conductance, next: 0 }, [1, 0], found);
    }
    for (const earlier of waiting[place]) {
      const share = divide(conductanceOf(earlier, earlier.next++), earlier.pivot);
      leak = add(leak, multiply(share, earlier.leak));
      gather(earlier, share, found);
    }
    // Far couplings may underflow to 0, and are then found more than once.
    const rows = found.sort((a, b) => a - b).filter((row, i) => row !== found[i - 1]);
    const column = { rows, values: [], next: 0, leak, pivot: leak };
    for (const row of rows) {
      const conductance = add([sums[2 * row], sums[2 * row + 1]], ZERO);
      sums[2 * row] = sums[2 * row + 1] = 0;
      column.values.push(conductance[0], conductance[1]);
      column.pivot = add(column.pivot, conductance);
      waiting[row].push(column);
    }
    columns.push(column);
  });

  return (loadOf) => {
    const x = ordered.map(loadOf);
    columns.forEach((column, place) => {
      const value = divide(x[place], column.pivot);
      column.rows.forEach((row, entry) => (x[row] = add(x[row], multiply(conductanceOf(column, entry), value))));
    });
    const solution = new Array(held.length).fill(ZERO);
    for (let place = x.length - 1; place >= 0; place--) {
      const column = columns[place];
      const inflow = column.rows.reduce(
        (sum, row, i) => add(sum, multiply(conductanceOf(column, i), x[row])),
        x[place],
      );
      solution[ordered[place].index] = x[place] = divide(inflow, column.pivot);
    }
    return solution;
  };
}
