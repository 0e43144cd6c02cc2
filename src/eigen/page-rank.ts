// PageRank (Brin and Page, 1998) by the power method on the Google matrix G, which is never formed.
import { buildInScope, padToFour } from '../backend/backend.js';
import type { Context } from '../backend/context.js';
import { checkNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { innerPrecision, largestMagnitude, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { checkCsrMatrix } from '../matrix/check-matrix.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import { checkVector } from '../sparse/check-vector.js';
import { createSparseOperator } from '../sparse/operator.js';
import { flat } from '../vectors/flat.js';
import { arrayFor, wideBackend } from './deliver.js';
import { named } from './matrix-input.js';
import { checkIteration } from './options.js';
import { surfKernel } from './surf-kernels.js';
import type { PageRankOptions, PageRanks } from './types.js';

/** The default bound on the error, in the 1-norm. */
const TOLERANCE: Record<Precision, number> = { f32: 1e-8, df64: 1e-13, f64: 1e-14 };
const MOST_ITERATIONS = 100_000;
/** Above this damping, steps are halved. That leaves the ranks as they are, and ends the cycling of a periodic graph. */
const LAZY = 0.95;
/** A step of this many roundings is no step. */
const ROUNDINGS = 8;
/** The error that rounding may hide in a result that is called converged. */
const HIDDEN_ERROR = 1e-5;
/** Steps between two looks: at first, and at most. */
const STRETCH = { first: 8, most: 512 };

/**
 * Finds how often a random surfer visits each node. `links[i][j]` weighs a link from i to j.
 *
 * @example
 * const { ranks } = await pageRank(context, links, { damping: 0.85 });
 */
export async function pageRank(context: Context, links: CsrMatrix, options: PageRankOptions = {}): Promise<PageRanks> {
  const checked = checkIteration(options, ['damping', 'personalization']);
  const { precision, tolerance = TOLERANCE[precision], maxIterations = MOST_ITERATIONS, signal, onProgress } = checked;
  const { damping = 0.85, personalization } = options;
  checkNumber('damping', damping, 'from 0 to 1', (value) => value >= 0 && value <= 1);
  const chain = transitions(links, damping);
  const nodes = links.rows;
  const landing = landingChances(personalization, nodes);

  const { backend, wide } = await wideBackend(context, precision);
  const { scope, built } = await buildInScope(backend, (scope) => {
    const operator = createSparseOperator(scope, wide, chain);
    const { run } = operator.product();
    const [ranks, followed] = [0, 1].map(() => scope.vector(wide, operator.length));
    const jumps = scope.upload(wide, landing);
    const params = { ...flat(scope, nodes), size: padToFour(nodes), stride: damping > LAZY ? 0.5 : 1 };
    const partials = scope.vector(innerPrecision(wide), Math.min(params.threads, backend.tuning.partials));
    const surf = scope.kernel(surfKernel, wide, params);
    return {
      ranks,
      partials,
      step: () => (run({ x: ranks, y: followed }), surf({ followed, jumps, ranks, partials })),
    };
  });
  try {
    // The error is at most ‖G·x − x‖₁ / (1 − damping).
    const goal = Math.max(tolerance * (1 - damping), ROUNDINGS * UNIT_ROUNDOFF[wide]);
    let [iterations, residual] = [0, Infinity];
    backend.write(built.ranks, landing);
    while (residual > goal && iterations < maxIterations) {
      const stretch = backend.tuning.immediate ? 1 : Math.min(STRETCH.most, STRETCH.first + (iterations >> 1));
      const steps = Math.min(stretch, maxIterations - iterations);
      const submitted = backend.submit(() => {
        for (let n = 0; n < steps; n++) built.step();
      });
      residual = totalOf((await Promise.all([backend.read(built.partials), submitted]))[0]);
      iterations += steps;
      onProgress?.({ iteration: iterations, residual });
      await backend.pause();
      signal?.throwIfAborted();
    }
    const shares = await backend.read(built.ranks, nodes);
    const total = totalOf(shares);
    const ranks = new (arrayFor(precision))(nodes).map((_, node) => Math.max(0, shares[node]) / total);
    // Without jumps, two parts that trade along a faint link are far from balance while their steps are only rounding.
    const faintest = chain.values.reduce((least, chance) => Math.min(least, chance || 1), 1);
    const hidden =
      (ROUNDINGS * UNIT_ROUNDOFF[wide]) / Math.max(1 - damping, faintest) > Math.max(tolerance, HIDDEN_ERROR);
    const status = residual > goal ? 'max-iterations' : hidden ? 'precision-limit' : 'converged';
    return { ranks, iterations, converged: status === 'converged', status };
  } finally {
    scope.release();
  }
}

/** With Kahan's compensation: a sum of a million equal chances must still be 1. */
function totalOf(values: ArrayLike<number>): number {
  let [total, lost] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const term = values[i] - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

/** Column i has the chances of following each link from node i. One more row, after the padding, has those of a jump. */
function transitions(links: CsrMatrix, damping: number): SquareMatrix {
  named('links', () => checkCsrMatrix(links));
  const { rows, rowOffsets, columnIndices } = links;
  if (rows !== links.columns || rows === 0) {
    throw invalidInput(
      `links has ${rows} rows and ${links.columns} columns. It must be square, with a row for each node.`,
    );
  }
  const jump = padToFour(rows);
  const diagonal = new Float64Array(jump + 1);
  const offsets = new Uint32Array(jump + 2);
  const columns = new Uint32Array(columnIndices.length + rows);
  const values = new Float64Array(columns.length);
  const all = Float64Array.from(links.values);
  let count = 0;
  for (let node = 0; node < rows; offsets[++node] = count) {
    const weights = all.subarray(rowOffsets[node], rowOffsets[node + 1]);
    const peak = largestMagnitude(weights);
    for (let n = 0; n < weights.length; n++) {
      const to = columnIndices[rowOffsets[node] + n];
      if (weights[n] < 0)
        throw invalidInput(`links has ${weights[n]} in row ${node}, column ${to}. No weight may be negative.`);
      weights[n] /= peak || 1;
    }
    const total = totalOf(weights);
    for (let n = 0; n < weights.length && total > 0; n++) {
      const [to, chance] = [columnIndices[rowOffsets[node] + n], (damping * weights[n]) / total];
      if (to === node) diagonal[node] += chance;
      else [columns[count], values[count++]] = [to, chance];
    }
    [columns[count], values[count++]] = [jump, total > 0 ? 1 - damping : 1];
  }
  offsets.fill(count, rows);
  return transpose({ diagonal, offsets, columns: columns.subarray(0, count), values: values.subarray(0, count) });
}

function landingChances(personalization: unknown, nodes: number): Float64Array {
  const given = checkVector('personalization', personalization === undefined ? 1 : personalization, nodes, 'node');
  const weights = typeof given === 'number' ? new Float64Array(nodes).fill(given) : Float64Array.from(given);
  const node = weights.findIndex((weight) => weight < 0);
  if (node >= 0) throw invalidInput(`personalization is ${weights[node]} for node ${node}. No weight may be negative.`);
  const peak = largestMagnitude(weights);
  if (peak === 0) throw invalidInput('personalization is 0 for every node. Give at least one a weight above 0.');
  const total = totalOf(weights.map((weight) => weight / peak));
  return weights.map((weight) => weight / peak / total);
}
