// What follows the store of a solution: up to two trial steps on the spent lane, which measure what the error estimate
// cannot tell from the state. One starts from the solution, and one solves for |b|. The device skips what is not needed.
import { bytesPerValue, type Scope, type Vector } from '../backend/backend.js';
import type { Triple } from '../base/arrays.js';
import { ERROR_LIMIT, exponentOf, innerPrecision, timesPowerOfTwo } from '../base/precision.js';
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { flat } from '../vectors/flat.js';
import type { Lane } from '../vectors/lane.js';
import { assessKernel, magnitudesKernel, STAGE } from './assessment-kernels.js';
import type { Conditioning, EstimateParams } from './estimate.js';
import { encodeKnown } from './known.js';
import type { StopRule } from './rule.js';
import { UNKNOWN } from './state.js';

export interface Assessed {
  layout: { size: Triple; pitch: number; rowScale?: Vector };
  rule: StopRule;
  /** Without it, no estimate is made. */
  conditioning?: Conditioning;
  singular: boolean;
  /** The largest magnitude among the held values. */
  held: number;
}

export interface Assessment {
  params: EstimateParams;
  /** The part of them that depends on the problem, as the device sees it. */
  known: Vector;
  /** For new values on the boundary. */
  revise(conditioning: Conditioning | undefined, held: number): void;
  /** Leaves the lane's x and b spoilt. `trialStep` is Iteration's. */
  run(lane: Lane, trialStep?: (replace?: (residual: Vector) => void) => void, report?: Vector): void;
}

function estimateParams(precision: Precision, { rule, conditioning, held }: Assessed): EstimateParams {
  const { reach = Infinity, worstReach = Infinity, even = false, fluxResponse = 0 } = conditioning ?? {};
  const delivered = rule.delivered ?? precision;
  const flux = worstReach < UNKNOWN ? fluxResponse : 0;
  const [heldExponent, fluxExponent] = [held, flux].map(exponentOf);
  return {
    trusted: !!conditioning && !!rule.trusted,
    even,
    reach: Math.min(reach, UNKNOWN),
    worstReach: Math.min(worstReach, UNKNOWN),
    resistance: Math.min(conditioning?.resistance ?? Infinity, UNKNOWN),
    condition: Math.min(conditioning?.condition ?? 0, UNKNOWN),
    held: timesPowerOfTwo(held, -heldExponent),
    heldExponent,
    flux: timesPowerOfTwo(flux, -fluxExponent),
    fluxExponent,
    roundoff: UNIT_ROUNDOFF[precision],
    delivered: UNIT_ROUNDOFF[delivered],
    contraction: rule.contraction ?? 0,
    limit: conditioning?.limit ?? ERROR_LIMIT[delivered],
    unrefined: conditioning?.unrefined ?? false,
  };
}

/** `precision` is that of the lane's vectors. */
export function createAssessment(scope: Scope, precision: Precision, assessed: Assessed): Assessment {
  const { layout, rule, conditioning, singular } = assessed;
  const { size, pitch, rowScale } = layout;
  const params = estimateParams(precision, assessed);
  const known = scope.upload(innerPrecision(precision), encodeKnown(params));
  const steering = { ...params, threads: 1, estimates: !!conditioning, direct: rule.kind === 'correction' };
  const [beforeCorrection, beforeSensitivity, close] = Object.values(STAGE).map((stage) =>
    scope.kernel(assessKernel, innerPrecision(precision), { ...steering, stage }),
  );
  const { applies = precision } = rule;
  const shape = {
    ...flat(scope, pitch * size[1] * size[2]),
    size,
    pitch,
    uneven: singular,
    words: bytesPerValue(rule.kind === 'recurrence' ? precision : applies) / 4,
    // An even problem's estimate has this term from its reach.
    blindness: params.even ? 0 : UNIT_ROUNDOFF[applies] / UNIT_ROUNDOFF[precision],
  };
  const magnitudes = params.trusted && !params.condition ? scope.kernel(magnitudesKernel, precision, shape) : undefined;
  // A live problem may lose the trust of its method, and regain it.
  const { trusted } = params;
  return {
    params,
    known,
    revise(conditioning, held) {
      Object.assign(params, estimateParams(precision, { ...assessed, conditioning, held }));
      scope.backend.write(known, encodeKnown(params));
    },
    run(lane, trialStep, report) {
      const { state, peaks } = lane;
      const step = trusted && trialStep;
      beforeCorrection({ state, peaks, known });
      if (step) scope.backend.guarded(state, step);
      beforeSensitivity({ state, peaks, known });
      if (step && magnitudes) scope.backend.guarded(state, () => step((r) => magnitudes({ ...lane, rowScale, r })));
      close({ state, peaks, known, report });
    },
  };
}
