// Tries a preconditioner on a problem whose solution is known: A·x = 0, from random values. Every mode is present in
// that error, so one that M misses stays behind. In a solve it would leave no trace in the steps.
import { buildInScope } from '../backend/backend.js';
import { innerPrecision } from '../base/precision.js';
import { SIZE, STEP } from '../vectors/flat.js';
import { prepareAccumulate, prepareClear } from '../vectors/kernels.js';
import type { Preconditioner, ResidualOperator } from './operator.js';

export interface Findings {
  /** The slowest factor by which x += M·r shrank the error's maximum norm. */
  contraction: number;
  /** max|M·b| for a b of random values between −1 and 1. */
  response: number;
}

/** A missed mode starts at about 1 / √(its points), so the error is followed well below that. */
export const VANISHED = 1e-6;
const STEPS_PER_LOOK = 4;

/** The same values each time, so that a problem always takes the same route. */
export function randomValues(length: number, isUnknown: (at: number) => boolean): Float32Array {
  const values = new Float32Array(length);
  for (let at = 0, bits = 0x2545f491; at < length; at++) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    if (isUnknown(at)) values[at] = bits / 2 ** 31;
  }
  return values;
}

/** It ends as soon as the factor is above `slowest`, which is below 1. */
export async function probe(
  operator: ResidualOperator,
  inverse: Preconditioner,
  isUnknown: (at: number) => boolean,
  slowest: number,
): Promise<Findings> {
  const { precision, length } = operator;
  const { backend } = operator.scope;
  const residual = operator.residual(inverse.precision);
  const project = operator.projection?.(inverse.precision);
  const { scope, built } = await buildInScope(backend, (scope) => ({
    error: scope.upload(precision, randomValues(length, isUnknown)),
    zero: scope.vector(precision, length),
    inner: [0, 1].map(() => scope.vector(inverse.precision, length)),
    peaks: [0, 1].map(() => scope.vector(innerPrecision(precision), 4)),
    add: prepareAccumulate(scope, precision, length, inverse.precision),
    clear: prepareClear(scope, precision, length),
  }));
  const { error, zero, add, clear } = built;
  const [r, z] = built.inner;
  const [watched, unwatched] = built.peaks;
  const step = (x: typeof r, b: typeof r, peaks: typeof r) => {
    residual.run({ x, b, r, peaks: unwatched });
    project?.(r);
    inverse.apply(r, z);
    add(z, { x, peaks });
    operator.removeMean?.(x);
  };
  const look = async (opening?: () => void) => {
    backend.write(watched, [0], SIZE);
    // One step a submit, so that none is long.
    const submits = [backend.submit(() => opening?.())];
    for (let n = 0; n < STEPS_PER_LOOK; n++) submits.push(backend.submit(() => step(error, zero, unwatched)));
    submits.push(backend.submit(() => residual.run({ x: error, b: zero, r, peaks: watched })));
    return (await Promise.all([backend.read(watched), ...submits]))[0];
  };
  try {
    await operator.scope.ready();
    const first = await look(() => (step(zero, error, watched), clear(zero)));
    let size = first[SIZE];
    let contraction = size ** (1 / STEPS_PER_LOOK);
    // The first steps may raise the maximum, as they turn rough error into smooth, so later ones decide if there are any.
    for (let looks = 1; size > VANISHED && (looks === 1 || contraction <= slowest); looks++) {
      await backend.pause();
      const before = size;
      size = (await look())[SIZE];
      contraction = Math.max(looks > 1 ? contraction : 0, (size / before) ** (1 / STEPS_PER_LOOK));
    }
    return { contraction: Number.isNaN(contraction) ? Infinity : contraction, response: first[STEP] };
  } finally {
    scope.release();
  }
}
