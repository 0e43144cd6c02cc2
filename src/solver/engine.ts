// A blueprint built on one backend: everything that a solve needs, allocated and compiled.
import { buildInScope, type Backend, type Scope, type Vector } from '../backend/backend.js';
import { GridsolveError } from '../base/errors.js';
import { innerPrecision, largestMagnitude, type Precision } from '../base/precision.js';
import type { Iteration } from '../methods/method.js';
import { createAssessment, type Assessment } from '../stopping/assessment.js';
import { HISTORY, STATE } from '../stopping/state.js';
import { prepareRound } from '../vectors/kernels.js';
import type { Lane } from '../vectors/lane.js';
import type { Blueprint, System } from './system.js';
import { encodeRequest, PEAK_SLOTS } from './transfer-kernels.js';
import { createTransfer, wordsOf, type Transfer } from './transfer.js';

/** Gives the one backend of a solver, once it is known to compute in this precision. */
export type BackendSource = (precision: Precision) => Backend | Promise<Backend>;

export interface Runner {
  lane: Lane;
  iteration: Iteration;
}

export interface Engine {
  backendFor: BackendSource;
  backend: Backend;
  scope: Scope;
  /** The caller's precision, and that of the lanes. */
  precision: Precision;
  working: Precision;
  /** The route that was taken, which need not be the one first asked for. */
  blueprint: Blueprint;
  system: System;
  transfer: Transfer;
  assessment: Assessment;
  /** Rounds a lane's x to the caller's precision, where the lanes are wider. */
  round?(lane: Lane): void;
  /** Values in the caller's solution and right-hand side, and in a lane's vectors. */
  points: number;
  rhsPoints: number;
  length: number;
  solving: Runner & { request: Vector };
  /** Absent on the CPU. Its requests are for the default count of iterations, and for one that the caller gives. */
  encoding?: Runner & { settling: Vector; counted: Vector };
  /** Dense data on its way in or out. These are the encoding lane's vectors, which hold nothing between submits. */
  staging: { x: Vector; b: Vector };
  /** The engine that measures the errors of a method that is not trusted, once one was needed. */
  auditor?: Engine;
}

export function releaseEngine({ scope, auditor }: Engine): void {
  scope.release();
  auditor?.scope.release();
}

const exceedsDevice = (error: unknown) =>
  error instanceof GridsolveError && (error.code === 'out-of-memory' || error.code === 'unsupported');

export async function buildEngine(backendFor: BackendSource, blueprint: Blueprint): Promise<Engine> {
  const { precision, wide } = blueprint;
  const backend = await backendFor(precision);
  const working = wide && precision === 'f32' ? backend.tuning.wide : precision;
  let instead: Blueprint;
  try {
    await backendFor(working);
    const { scope, built } = await buildInScope(backend, async (scope) => {
      const system = await blueprint.build(scope, working);
      return 'instead' in system
        ? system
        : equip({ backendFor, backend, scope, precision, working, blueprint, system });
    });
    if (!('instead' in built)) return built;
    scope.release();
    instead = built.instead;
  } catch (error) {
    if (!blueprint.fallback || !exceedsDevice(error)) throw error;
    instead = blueprint.fallback();
  }
  return buildEngine(backendFor, instead);
}

/** What `encode` asks; `solve` writes its own. */
export const encodedRequest = (transfer: Transfer, precision: Precision, settles: number) =>
  encodeRequest({
    rhsExponent: transfer.unitExponent,
    guessExponent: 0,
    hasGuess: transfer.takesGuess,
    encoded: 1,
    rtol: 0,
    atolMantissa: 0,
    atolExponent: 0,
    settles,
    goal: 0,
    liftExponent: transfer.liftExponent,
    rhsWords: wordsOf(precision),
    guessWords: wordsOf(precision),
  });

type Basis = Pick<Engine, 'backendFor' | 'backend' | 'scope' | 'precision' | 'working' | 'blueprint' | 'system'>;

function equip(basis: Basis): Engine {
  const { backend, scope, precision, working, system } = basis;
  const { layout, method, conditioning } = system;
  const { size, pitch, counts } = layout;
  const length = pitch * size[1] * size[2];
  const inner = innerPrecision(working);
  const transfer = createTransfer(scope, working, system, precision);
  const vectors = () => ({ x: scope.vector(working, length), b: scope.vector(working, length) });
  const runner = ({ x, b }: Engine['staging']): Runner => {
    const lane = { x, b, state: scope.vector(inner, STATE.history + HISTORY), peaks: scope.vector(inner, PEAK_SLOTS) };
    return { lane, iteration: method.attach(lane) };
  };
  const request = (settles: number) => scope.upload(inner, encodedRequest(transfer, precision, settles));
  const staging = vectors();
  const singular = system.nullSpace?.singular ?? false;
  const held = largestMagnitude(system.held?.values ?? []);
  return {
    ...basis,
    transfer,
    assessment: createAssessment(scope, working, { layout, rule: method.rule, conditioning, singular, held }),
    round: working === precision ? undefined : prepareRound(scope, working, length),
    points: counts?.solution ?? size[0] * size[1] * size[2],
    rhsPoints: counts?.rhs ?? size[0] * size[1] * size[2],
    length,
    solving: { ...runner(vectors()), request: request(1) },
    encoding: backend.tuning.immediate ? undefined : { ...runner(staging), settling: request(1), counted: request(0) },
    staging,
  };
}
