import type { Scope, Vector } from '../backend/backend.js';
import { shareOf } from '../backend/tuning.js';
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { invertCapacitance } from './capacitance.js';
import type { PlateAxis } from './description.js';
import { edgeMomentsKernel, projectSlopesKernel, totalSharesKernel } from './edge-kernels.js';
import { modesOf, type Modes } from './modes.js';
import { deflectModesKernel, edgeSlopesKernel } from './spectrum-kernels.js';

/** Mode (k, l) lies at k + pitch·l, and the zeros round the modes stay 0. */
export interface SpectrumLayout {
  pitch: number;
  /** What the result is multiplied by, so that the two transforms undo each other. */
  gain: number;
}

/** Below this, the host's own rounding hides what is left of the coupling between edges. */
const LEAST_TOLERANCE = 2 ** -52;

/** A long sum in two steps of equal length, which keeps both the rounding error and the wait short. */
const sharesOf = (terms: number) => Math.ceil(Math.sqrt(terms));

/** Turns the sine spectrum of a load into that of its deflection, in place, for a plate with a clamped edge. */
export function createClampedModeSolve(scope: Scope, precision: Precision, axes: PlateAxis[], layout: SpectrumLayout) {
  const modes = axes.map(modesOf);
  const pairs = modes.map((axis) => axis.pairs);
  const lines = scope.upload(precision, tabulateLines(modes));
  const findMoments = createEdgeSolve(scope, precision, modes, lines, layout.pitch);
  const { tuning } = scope.backend;
  const rows = shareOf(tuning, pairs[0] * pairs[1], tuning.rows);
  const threads = pairs[0] * Math.ceil(pairs[1] / rows);
  const deflect = scope.kernel(deflectModesKernel, precision, { threads, pairs, rows, ...layout });
  return (spectrum: Vector) => deflect({ spectrum, lines, moments: findMoments(spectrum) });
}

function tabulateLines(modes: Modes[]): Float64Array {
  const table = new Float64Array(8 * (modes[0].pairs + modes[1].pairs));
  let at = 0;
  modes.forEach(({ pairs, eigenvalues, weights }, axis) => {
    for (let pair = 0; pair < pairs; pair++) {
      for (const values of [eigenvalues, weights]) {
        for (let lane = 0; lane < 4; lane++) table[at++] = values[2 * pair + ((lane >> axis) & 1)];
      }
    }
  });
  return table;
}

/** Returns the function that finds the edges' moments for a load's spectrum: see capacitance.ts. */
function createEdgeSolve(scope: Scope, precision: Precision, modes: Modes[], lines: Vector, pitch: number) {
  const tables = invertCapacitance(modes, Math.max(LEAST_TOLERANCE, UNIT_ROUNDOFF[precision] / 8));
  const { rank } = tables;
  const [diagonal, right, left] = [tables.diagonal, tables.right, tables.left].map((t) => scope.upload(precision, t));
  const [x, y] = modes;
  const count = x.pairs + y.pairs;
  const [slopes, moments, projected] = [count, count, rank].map((entries) => scope.vector(precision, 4 * entries));

  /** `merges` tells for each axis whether the sum runs over its modes, and they are merged. */
  const createTotal = (totals: Vector, first: number, threads: number, shares: number, merges: boolean[]) => {
    const partials = scope.vector(precision, 4 * threads * shares);
    const [mergeX, mergeY] = merges;
    const total = scope.kernel(totalSharesKernel, precision, { threads, shares, first, mergeX, mergeY });
    return { partials, run: () => total({ partials, totals }) };
  };

  // The slopes across y's edges are numbered by x's modes, and the reverse. Those of unclamped edges stay 0.
  const slopeSums = [0, 1]
    .filter((axis) => modes[1 - axis].clamped)
    .map((axis) => {
      const inOrder = (forX: number, forY: number) => (axis ? [forY, forX] : [forX, forY]);
      const [pairs, firstLine, step] = [inOrder(x.pairs, y.pairs), inOrder(0, x.pairs), inOrder(2, 2 * pitch)];
      const shares = sharesOf(pairs[1]);
      const params = { threads: pairs[0] * shares, pitch, shares, pairs, firstLine, step };
      const merges = modes.map(({ merged }, along) => merged && along !== axis);
      return {
        sum: scope.kernel(edgeSlopesKernel, precision, params),
        total: createTotal(slopes, firstLine[0], pairs[0], shares, merges),
      };
    });
  const shares = sharesOf(count);
  const project = scope.kernel(projectSlopesKernel, precision, { threads: rank * shares, lines: count, rank, shares });
  const projection = createTotal(projected, 0, rank, shares, [x.merged, y.merged]);
  const combine = scope.kernel(edgeMomentsKernel, precision, { threads: count, rank });

  return (spectrum: Vector) => {
    for (const { sum, total } of slopeSums) {
      sum({ spectrum, lines, partials: total.partials });
      total.run();
    }
    project({ right, slopes, partials: projection.partials });
    projection.run();
    combine({ diagonal, slopes, left, projected, moments });
    return moments;
  };
}
