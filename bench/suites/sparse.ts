// Sparse products and Krylov iterations. A Jacobi iteration stands for the product: it is one, with two more loads.
import { assemble, createSparseSolver, type CsrMatrix, type SparseOptions } from 'gridsolve';
import type { Bench, Suite } from '../harness.js';
import { relativeError } from '../../test/support/numbers.js';

/** A dominant matrix with as many entries as the 5-point one, a fifth of them in row 0 and the rest by a power law. */
function unevenMatrix(rows: number): CsrMatrix {
  const lengthOf = (row: number) => (row === 0 ? rows : 1 + Math.floor((rows / (1 + ((row * 7919) % rows))) ** 0.7));
  const rowOffsets = new Uint32Array(rows + 1);
  for (let row = 0; row < rows; row++) rowOffsets[row + 1] = rowOffsets[row] + lengthOf(row);
  const columnIndices = new Uint32Array(rowOffsets[rows]);
  const values = new Float32Array(rowOffsets[rows]).fill(-1);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < lengthOf(row); k++) columnIndices[rowOffsets[row] + k] = (row + k) % rows;
    values[rowOffsets[row]] = 2 * lengthOf(row);
  }
  return { rows, columns: rows, rowOffsets, columnIndices, values };
}

async function reportIteration(bench: Bench, name: string, matrix: CsrMatrix, options: SparseOptions, atMost?: number) {
  const [rhs, solution] = [bench.buffer(new Float32Array(matrix.rows).fill(1)), bench.buffer(matrix.rows)];
  const solver = await createSparseSolver(bench.context, matrix, options);
  const triad = await bench.triad(matrix.rows);
  const timing = await bench.timeIteration(
    (encoder, iterations) => solver.encode(encoder, { rhs, solution, iterations }),
    4,
  );
  bench.report({ name: `sparse, ${name}`, ...timing, value: timing.ms / triad, unit: 'triads', atMost });
  solver.destroy();
}

/** Second differences of a quadratic are exact, so this system's solution is known. */
function poissonSystem(n: number) {
  const { matrix, rhs, indices } = assemble({ grid: { size: [n, n] } }, (x, y) => 2 * (x * (1 - x) + y * (1 - y)));
  const parabola = (index: number) => (index / (n - 1)) * (1 - index / (n - 1));
  return { matrix, rhs, exact: Float64Array.from(indices, (at) => parabola(at % n) * parabola(Math.floor(at / n))) };
}

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 17 : 1025;
  const { matrix } = poissonSystem(n);
  await reportIteration(bench, `a product with the 5-point matrix of ${n}²`, matrix, { method: 'jacobi' }, 12);
  await reportIteration(bench, 'a product with very unequal rows', unevenMatrix(matrix.rows), { method: 'jacobi' });
  for (const method of ['gauss-seidel', 'cg', 'bicgstab'] as const) {
    await reportIteration(bench, `an iteration of ${method}`, matrix, { method });
  }

  const side = bench.smoke ? 9 : 129;
  const system = poissonSystem(side);
  for (const preconditioner of ['jacobi', 'chebyshev', 'mic'] as const) {
    const solver = await createSparseSolver(bench.context, system.matrix, { method: 'cg', preconditioner });
    const { solution, iterations } = await solver.solve(system.rhs);
    const timing = await bench.time(() => solver.solve(system.rhs), 1);
    const value = timing.ms / (await bench.triad(system.matrix.rows));
    const name = `sparse, a default solve at ${side}² by CG with '${preconditioner}'`;
    bench.report({ name, ...timing, value, unit: 'triads', iterations, error: relativeError(solution, system.exact) });
    solver.destroy();
  }
};

export default suite;
