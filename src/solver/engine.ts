// A blueprint built on one backend: everything that a solve needs, allocated and compiled.
import { buildInScope, type Backend, type Scope, type Vector } from '../backend/backend.js';
import { encodeRequest, PEAK_SLOTS } from './transfer-kernels.js';
import type { Iteration } from '../methods/method.js';
import type { Lane } from '../vectors/lane.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import { HISTORY, STATE } from '../stopping/state.js';
import type { Blueprint, System } from './system.js';
import { createTransfer, type Transfer } from './transfer.js';

export interface Runner {
  lane: Lane;
  iteration: Iteration;
  request: Vector;
}

export interface Engine {
  backend: Backend;
  scope: Scope;
  precision: Precision;
  blueprint: Blueprint;
  system: System;
  transfer: Transfer;
  /** Values in the caller's solution and right-hand side, and in a lane's vectors. */
  points: number;
  rhsPoints: number;
  length: number;
  solving: Runner;
  /** Absent on the CPU. */
  encoding?: Runner;
  /** Dense data on its way in or out. These are the encoding lane's vectors, which hold nothing between submits. */
  staging: { x: Vector; b: Vector };
}

export async function buildEngine(backend: Backend, blueprint: Blueprint): Promise<Engine> {
  const { precision } = blueprint;
  const { built } = await buildInScope(backend, async (scope): Promise<Engine> => {
    const system = await blueprint.build(scope);
    const { size, pitch, counts } = system.layout;
    const length = pitch * size[1] * size[2];
    const transfer = createTransfer(scope, precision, system);
    const vectors = () => ({ x: scope.vector(precision, length), b: scope.vector(precision, length) });
    const runner = ({ x, b }: Engine['staging']): Runner => {
      const inner = innerPrecision(precision);
      const lane = {
        x,
        b,
        state: scope.vector(inner, STATE.history + HISTORY),
        peaks: scope.vector(inner, PEAK_SLOTS),
      };
      // What `encode` always asks; `solve` writes its own.
      const request = encodeRequest({
        rhsExponent: transfer.unitExponent,
        guessExponent: 0,
        hasGuess: 1,
        encoded: 1,
        rtol: 0,
        atolMantissa: 0,
        atolExponent: 0,
        settles: 1,
      });
      return { lane, iteration: system.method.attach(lane), request: scope.upload(inner, request) };
    };
    const staging = vectors();
    return {
      backend,
      scope,
      precision,
      blueprint,
      system,
      transfer,
      points: counts?.solution ?? size[0] * size[1] * size[2],
      rhsPoints: counts?.rhs ?? size[0] * size[1] * size[2],
      length,
      solving: runner(vectors()),
      encoding: backend.tuning.immediate ? undefined : runner(staging),
      staging,
    };
  });
  return built;
}
