// Sums and bounds of a pencil's matrices, on the host.
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Pencil } from './pencil.js';

export const diagonalMatrix = (diagonal: Float64Array): SquareMatrix => ({
  diagonal,
  offsets: new Uint32Array(diagonal.length + 1),
  columns: new Uint32Array(),
  values: new Float64Array(),
});

export const multiple = (factor: number, matrix: SquareMatrix): SquareMatrix => ({
  ...matrix,
  diagonal: matrix.diagonal.map((entry) => factor * entry),
  values: matrix.values.map((entry) => factor * entry),
});

/** a + factor·b */
export function sum(a: SquareMatrix, factor: number, b: SquareMatrix): SquareMatrix {
  const diagonal = a.diagonal.map((entry, row) => entry + factor * b.diagonal[row]);
  if (factor === 0 || b.values.length === 0) return { ...a, diagonal };
  const offsets = new Uint32Array(a.offsets.length);
  const columns = new Uint32Array(a.columns.length + b.columns.length);
  const values = new Float64Array(columns.length);
  let count = 0;
  for (let row = 0, i = 0, j = 0; row < diagonal.length; offsets[++row] = count) {
    while (i < a.offsets[row + 1] || j < b.offsets[row + 1]) {
      const inA = i < a.offsets[row + 1] ? a.columns[i] : Infinity;
      const inB = j < b.offsets[row + 1] ? b.columns[j] : Infinity;
      columns[count] = Math.min(inA, inB);
      values[count] = (inA <= inB ? a.values[i++] : 0) + (inB <= inA ? factor * b.values[j++] : 0);
      if (values[count] !== 0) count++;
    }
  }
  return { diagonal, offsets, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

export const massOf = ({ mass, masses }: Pencil) => mass ?? diagonalMatrix(masses);

/** A − shift·M, with the identity's rows where there is no unknown. */
export function shifted(pencil: Pencil, shift: number): SquareMatrix {
  const matrix = sum(pencil.stiffness(), -shift, massOf(pencil));
  pencil.masses.forEach((mass, row) => mass || (matrix.diagonal[row] ||= 1));
  return matrix;
}

/** Gershgorin's bounds on the real parts of the eigenvalues. They hold if M is diagonal, and are else only a guide. */
export function spectrumBounds({ stiffness, rowSizes, masses }: Pencil): {
  lower: number;
  upper: number;
  reach: number;
} {
  let [lower, upper] = [Infinity, -Infinity];
  stiffness().diagonal.forEach((entry, row) => {
    if (!masses[row]) return;
    const radius = rowSizes[row] - Math.abs(entry);
    lower = Math.min(lower, (entry - radius) / masses[row]);
    upper = Math.max(upper, (entry + radius) / masses[row]);
  });
  return { lower, upper, reach: Math.max(-lower, upper) || 1 };
}

/** A diagonal entry this many times as large as any row's other entries is a penalty, which holds its unknown at 0. */
const PENALTY = 2 ** 20;

/** The width of the spectrum whose rounding is felt at `near`. A penalty's eigenvalue stands apart, and adds nothing. */
export function reachNear(pencil: Pencil, near: number): number {
  const { rowSizes, masses } = pencil;
  const { diagonal } = pencil.stiffness();
  const largest = (of: (row: number) => number) =>
    masses.reduce((most, mass, row) => (mass ? Math.max(most, of(row) / mass) : most), 0);
  const coupling = largest((row) => rowSizes[row] - Math.abs(diagonal[row]));
  const bulk = largest((row) => (rowSizes[row] <= PENALTY * coupling * masses[row] ? rowSizes[row] : 0));
  return Math.min(spectrumBounds(pencil).reach, bulk ? Math.max(bulk, Math.abs(near)) : Infinity);
}

export function product({ diagonal, offsets, columns, values }: SquareMatrix, x: Float64Array): Float64Array {
  return diagonal.map((entry, row) => {
    let total = entry * x[row];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) total += values[at] * x[columns[at]];
    return total;
  });
}
