// One solve: from a load over all nodes to the sparse system, and from its solution back to all nodes.
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import type { Engine } from '../solver/engine.js';
import { createJob } from '../solver/job.js';
import { solve } from '../solver/solve.js';
import type { SolveOptions, SolveResult } from '../solver/types.js';
import { solveAndVerify } from '../solver/verify.js';
import { ERROR_LIMIT } from '../sparse/accuracy/amplification.js';
import { relativeError } from '../stopping/estimate.js';
import { rightHandSide, spread } from './equations.js';
import { removeMeans } from './singular.js';
import { gather } from './sum-elements.js';
import type { MeshSystem } from './system.js';

export interface MeshJob {
  /** ∫f·φ and the guess, at each node. The guess is the job's own. */
  load: Float64Array;
  guess?: Float64Array;
  options: Omit<SolveOptions, 'initial' | 'output'>;
}

export async function solveMesh(system: MeshSystem, engine: Engine, given: MeshJob, lifetime: Lifetime) {
  const { unknowns, parts, boundary } = system;
  const { precision } = engine;
  const { b, shift, noise } = rightHandSide(system, given.load, unknowns);
  const initial = given.guess && pinnedGuess(system, given.guess);
  const trivial = unknowns.length === 0;
  const job = createJob(engine, trivial ? 0 : b, trivial ? given.options : { ...given.options, initial }, false);
  const result = (await (job.verify ? solveAndVerify : solve)(engine, job, lifetime)).result as SolveResult;

  const u = spread(system, result.solution, unknowns);
  removeMeans(parts, u);
  for (const [node, value] of boundary.held) u[node] = value;
  const size = largestMagnitude(u);
  if (result.status !== 'diverged') checkRange(size, precision);

  // The sparse solver's figures are relative to its own x. Taking a mean from an error may double it.
  const unknownsSize = largestMagnitude(result.solution);
  const { errorEstimate, verification } = result;
  if (errorEstimate < Infinity && size > 0) {
    // max|x*| ≤ max|x| / (1 − estimate)
    const error = (parts.length > 0 ? 2 : 1) * errorEstimate * (unknownsSize / (1 - errorEstimate));
    const rescaled = errorEstimate < 1 ? relativeError(error, size) : parts.length > 0 ? Infinity : errorEstimate;
    result.errorEstimate = (parts.length > 0 ? rescaled : Math.min(rescaled, errorEstimate)) + noise;
    result.errorEstimate += UNIT_ROUNDOFF[precision];
  }
  if (verification && size > 0 && parts.length === 0 && verification.error < 1) {
    for (const key of ['difference', 'bound', 'error'] as const) verification[key] *= unknownsSize / size;
  }
  if (result.converged && !job.tolerance && result.errorEstimate > ERROR_LIMIT && errorEstimate <= ERROR_LIMIT) {
    Object.assign(result, { converged: false, status: 'precision-limit' });
  }
  if (parts.length > 0) result.rhsShift = shift;
  result.solution = precision === 'f32' ? new Float32Array(u) : u;
  return result;
}

function pinnedGuess({ parts, pins, unknowns }: MeshSystem, guess: Float64Array): Float64Array {
  parts.forEach(({ nodes }, part) => {
    const level = guess[pins[part]];
    for (const node of nodes) guess[node] -= level;
  });
  return gather(guess, unknowns);
}

/** The sparse solver has checked the unknowns, but not the held values. */
function checkRange(size: number, precision: Precision): void {
  if (precision !== 'f32' || size === 0 || (size >= 2 ** -126 && Number.isFinite(Math.fround(size)))) return;
  throw invalidInput(
    `The solution is about ${size.toExponential(0)}, too ${size < 1 ? 'small' : 'large'} for f32. ` +
      "Change the problem's units, or use precision 'df64'.",
  );
}
