// The stiffness of a grid with floating bodies, for a factor. The operator takes a body's value to be the mean of its
// n points. So the first of them stands for the body, with n times that value, and the others' rows are empty.
import type { Network } from '../amg/network.js';
import type { SingularRegions } from '../discretisation/discretisation.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';

/** The padded indices of each body's points. */
export function bodiesOf(ties?: SingularRegions): number[][] {
  const bodies = Array.from({ length: ties?.count ?? 0 }, (): number[] => []);
  ties?.labels.forEach((label, at) => label && bodies[label - 1].push(at));
  return bodies;
}

export function tiedMatrix(network: Network, ties: SingularRegions): SquareMatrix {
  const bodies = bodiesOf(ties);
  const pointsOf = (at: number) => bodies[ties.labels[at] - 1] ?? [at];
  const diagonal = new Float64Array(network.leak.length);
  const offsets = new Uint32Array(diagonal.length + 1);
  const [columns, values]: number[][] = [[], []];
  for (let row = 0; row < diagonal.length; offsets[++row] = columns.length) {
    const own = pointsOf(row);
    if (own[0] !== row) continue;
    const entries = new Map<number, number>();
    for (const at of own) {
      diagonal[row] += network.leak[at] / own.length ** 2;
      for (let n = network.offsets[at]; n < network.offsets[at + 1]; n++) {
        const [others, link] = [pointsOf(network.columns[n]), network.values[n]];
        if (others[0] === row) continue;
        diagonal[row] += link / own.length ** 2;
        entries.set(others[0], (entries.get(others[0]) ?? 0) + link);
      }
    }
    entries.forEach((link, column) => {
      columns.push(column);
      values.push(-link / (own.length * pointsOf(column).length));
    });
  }
  // The matrix is symmetric, so transposing only sorts its rows.
  return transpose({ diagonal, offsets, columns: Uint32Array.from(columns), values: Float64Array.from(values) });
}
