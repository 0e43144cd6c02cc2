// Holds sparse solves to their promises, against an elimination in double-double.
import { createSparseSolver } from '../../src/index.js';
import { UNIT_ROUNDOFF } from '../../src/base/precision.js';
import { divide, multiply, subtract, wide } from '../accuracy/double-double.js';
import { encodeOnce, roundForBuffer } from '../accuracy/encode-once.js';
import { relativeError } from '../support/numbers.js';
import { hardSystem } from './hard-systems.js';

/** Gauss-Jordan with scaled row pivots: the solution, and Skeel's condition number. */
export function eliminate(dense, b) {
  const size = dense.length;
  const sizes = dense.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0));
  const rows = dense.map((row, i) => [...row, ...row.map((_, j) => (i === j ? sizes[i] : 0)), b[i]].map(wide));
  const unused = new Set(rows.keys());
  const pivotRows = dense.map((_, k) => {
    const weight = (i) => Math.abs(rows[i][k][0]) / sizes[i];
    const best = [...unused].reduce((a, b) => (weight(b) > weight(a) ? b : a));
    unused.delete(best);
    rows[best] = rows[best].map((entry) => divide(entry, rows[best][k]));
    rows.forEach((row, i) => {
      if (i !== best && row[k][0]) rows[i] = row.map((entry, j) => subtract(entry, multiply(row[k], rows[best][j])));
    });
    return best;
  });
  const rowSums = rows.map((row) => row.slice(size, -1).reduce((sum, [entry]) => sum + Math.abs(entry), 0));
  return { solution: pivotRows.map((i) => rows[i].at(-1)[0]), condition: Math.max(...rowSums) || Infinity };
}

/** Beyond this the matrix is singular to f64's rounding. */
const SINGULAR = 1e13;

function faultOf({ options, stop }, precision, result, { solution, condition }, encoded) {
  const { status, errorEstimate } = result;
  const error = condition < 1e26 ? relativeError(result.solution, solution) : Infinity;
  const told = `${status}, error ${error}, estimate ${errorEstimate}, condition ${condition}`;
  // LSQR answers another question there.
  if (options.method === 'lsqr' && condition > SINGULAR && errorEstimate === Infinity) return undefined;
  if (!(errorEstimate >= error / 2)) return `the estimate is too low: ${told}`;
  if (stop.rtol !== undefined && !encoded) return undefined;
  if (status === 'converged' && !(error <= 1e-2)) return `a wrong answer: ${told}`;
  const attainable = UNIT_ROUNDOFF[precision === 'f32' ? 'df64' : precision] * condition;
  const chosen = options.method === 'direct' || (options.method === 'auto' && !options.preconditioner);
  if (chosen && attainable < 1e-3 && status !== 'converged') return `not solved: ${told}`;
  if (encoded || condition > SINGULAR || status === 'diverged') return undefined;
  if (errorEstimate > 100 * (error + UNIT_ROUNDOFF[precision] * condition)) return `a useless estimate: ${told}`;
  const isGood = error < Math.min(1e-4, UNIT_ROUNDOFF[precision] * condition);
  return isGood && status !== 'converged' && status !== 'max-iterations' ? `too modest: ${told}` : undefined;
}

/** The faults that one seed shows, as sentences. */
export async function huntSeed(context, seed, precisions, statuses = {}) {
  const system = hardSystem(seed);
  const { label, rows, matrix, b, options, stop } = system;
  const truth = eliminate(rows, b);
  const faults = [];
  for (const precision of precisions) {
    const note = (fault) => fault && faults.push(`${label}, ${precision}: ${fault}`);
    let solver;
    try {
      solver = await createSparseSolver(context, matrix, { ...options, precision });
      const result = await solver.solve(b, stop);
      statuses[result.status] = (statuses[result.status] ?? 0) + 1;
      note(faultOf(system, precision, result, truth, false));
      if (!context.device || !['auto', 'direct'].includes(options.method)) continue;
      const rhs = roundForBuffer(b, precision);
      const encoded = await encodeOnce(context.device, solver, { rhs, precision });
      note(faultOf(system, precision, encoded, eliminate(rows, rhs), true)?.concat(' (encode)'));
    } catch (error) {
      const refused = options.method === 'direct' && truth.condition > SINGULAR && /singular/.test(error.message);
      if (!refused && !/too wide a range|too large for/.test(error.message)) note(error.message);
    } finally {
      solver?.destroy();
    }
  }
  return faults;
}
