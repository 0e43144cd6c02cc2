// A residual is computed with an error of about ε·‖|A|·|x|‖. Where that could hide a miss of the tolerance, as it does
// once x has run off along a null vector, the host computes it again in extra precision.
import type { Lifetime } from '../base/lifetime.js';
import { UNIT_ROUNDOFF } from '../base/precision.js';
import type { State } from '../stopping/state.js';
import { rhsOf } from './audit.js';
import { fetchValues } from './buffers.js';
import type { Engine } from './engine.js';
import type { Outcome } from './iterate.js';
import type { Job } from './job.js';

/** A miss is clear at this many times the tolerance. */
const CLEAR = 2;
/** The roundings of b that a residual may hold, however small the tolerance. */
const RHS_ROUNDINGS = 4;
/** With no right-hand side to look at, a residual is believed while its rounding is below this share of ‖b‖. */
const BELIEVED = 1e-2;

const metTolerance = ({ residual, tolerance, rhsNorm }: State) => residual <= tolerance && rhsNorm > 0;

/** Whether a solve only seems to meet its tolerance. If so, its last residual is put right. */
export async function missesTolerance(
  engine: Engine,
  job: Job,
  { status, state, residuals }: Outcome,
  solution: ArrayLike<number> | undefined,
  lifetime: Lifetime,
): Promise<boolean> {
  const { residualCheck } = engine.blueprint;
  if (!residualCheck || !job.tolerance || status !== 'converged' || !metTolerance(state)) return false;
  const roundoff = UNIT_ROUNDOFF[engine.working];
  const allowed = CLEAR * Math.max(state.tolerance / state.rhsNorm, RHS_ROUNDINGS * roundoff);
  const floor = (roundoff * residualCheck.termNorm() * state.size) / state.rhsNorm;
  if (floor <= allowed) return false;

  const x = solution ?? (await lifetime.race(fetchValues(engine.backend, job.output!)));
  const rhs = await rhsOf(engine, job, state, lifetime);
  if (!rhs) return floor > BELIEVED;
  const { norm, relative } = residualCheck.measure(rhs, x);
  if (relative <= allowed) return false;
  residuals[residuals.length - 1] = norm;
  return true;
}
