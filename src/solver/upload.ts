// A job's data and request, on their way into the solving lane.
import type { Vector } from '../backend/backend.js';
import { exponentOf, NO_EXPONENT, timesPowerOfTwo } from '../base/precision.js';
import type { Engine } from './engine.js';
import { hasFixedCount, type Job, type Source } from './job.js';
import { encodeRequest } from './transfer-kernels.js';
import { wordsOf } from './transfer.js';

/** Writes the data, and returns the work that loads it. Submit that before anything else can touch the staging. */
export function uploadJob({ backend, transfer, staging, solving, system }: Engine, job: Job): () => void {
  const place = (source: Source, vector: Vector) => {
    if ('vector' in source) return source.vector;
    backend.write(vector, source.values);
    return vector;
  };
  const rhs = place(job.rhs, staging.b);
  const guess = job.initial && place(job.initial, staging.x);
  const { rtol = 0, atol = 0 } = job.tolerance ?? {};
  const atolExponent = atol && exponentOf(atol);
  const request = encodeRequest({
    rhsExponent: job.rhs.exponent + transfer.unitExponent,
    guessExponent: job.initial?.exponent ?? 0,
    hasGuess: guess ? transfer.takesGuess : 0,
    encoded: 0,
    rtol: Math.min(rtol, 1e30),
    atolMantissa: timesPowerOfTwo(atol, -atolExponent) / timesPowerOfTwo(system.unit, transfer.unitExponent),
    atolExponent: atolExponent + transfer.unitExponent,
    settles: hasFixedCount(job) ? 0 : 1,
    goal: job.bare?.goal ?? 0,
    liftExponent: job.bare ? NO_EXPONENT : transfer.liftExponent,
    rhsWords: wordsOf(rhs.format),
    guessWords: wordsOf((guess ?? rhs).format),
  });
  backend.write(solving.request, request);
  return () => transfer.load(solving.lane, { rhs, guess, request: solving.request, bare: !!job.bare }, true);
}
