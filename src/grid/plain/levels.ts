// One level of the plain hierarchy. Only the kernels that the cycle will ask for are compiled.
import type { Scope, Vector } from '../../backend/backend.js';
import { prepareAccumulate } from '../../kernels/vector.js';
import type { Lane } from '../../methods/method.js';
import type { AccumulatingLevel, Level } from '../../methods/multigrid/hierarchy.js';
import { innerPrecision, type Precision } from '../../precision.js';
import { lengthOf, type Coarsening } from './box-grid.js';
import { ascendKernel, descendKernel, fusedParams } from './fused-kernels.js';
import { prepareRedBlack } from './operator.js';
import { createSmoother, type Smoothing } from './smoother.js';
import { marchParams, residualKernel, RESIDUAL_OUTPUT } from './stencil-kernels.js';
import { prolongKernel, prolongParams, restrictKernel, restrictParams } from './transfer-kernels.js';

export interface LevelPlan {
  scope: Scope;
  /** The solver's precision. */
  precision: Precision;
  coarsening: Coarsening;
  smoothing: Smoothing;
  /** Whether the cycle makes a full-multigrid pass. */
  nested: boolean;
  coarseR: Vector;
  coarseE: Vector;
  /** Scratch that the levels share, of at least this level's length. */
  spare: () => Vector;
}

type Legs = Pick<Level, 'descend' | 'ascend'>;

/** The fused kernels make a 2D V(1,1) cycle from a zero guess. */
function fuses({ scope, coarsening: { fine, halved }, smoothing }: LevelPlan): boolean {
  const usual = smoothing.smoother === 'gauss-seidel' && smoothing.preSmooth === 1 && smoothing.postSmooth === 1;
  return scope.backend.tuning.fusesCycle && usual && fine.size[2] === 1 && halved[0] + halved[1] === 2;
}

function prepareFused({ scope, precision, coarsening, smoothing, coarseR, coarseE }: LevelPlan, adds: boolean) {
  const params = fusedParams(scope.backend.tuning, coarsening, smoothing.omega);
  const down = scope.kernel(descendKernel, innerPrecision(precision), params);
  const kernel = adds ? { ...ascendKernel, updates: ['e' as const] } : ascendKernel;
  const up = scope.kernel(kernel, adds ? precision : innerPrecision(precision), { ...params, ADDS: adds });
  return {
    descend: (r: Vector) => down({ r, coarse: coarseR }),
    ascend: (r: Vector, e: Vector, peaks?: Vector) => up({ r, coarse: coarseE, e, peaks }),
  };
}

function prepareRestrict({ scope, precision, coarsening, coarseR }: LevelPlan) {
  const launch = scope.kernel(restrictKernel, innerPrecision(precision), restrictParams(coarsening));
  return (fine: Vector) => launch({ fine, coarse: coarseR });
}

function prepareProlong({ scope, coarsening, coarseE }: LevelPlan, precision: Precision, adds: boolean) {
  const launch = scope.kernel(prolongKernel, precision, prolongParams(scope.backend.tuning, coarsening, adds));
  return (fine: Vector) => launch({ coarse: coarseE, fine });
}

function prepareSteps(plan: LevelPlan, output: number) {
  const { scope, coarsening, smoothing, spare } = plan;
  const inner = innerPrecision(plan.precision);
  const params = { ...marchParams(scope.backend.tuning, coarsening.fine), OUTPUT: output, MEASURES: false };
  const residual = scope.kernel(residualKernel, inner, params);
  return {
    inner,
    residual,
    smooth: createSmoother(scope, inner, coarsening.fine, smoothing, spare),
    restrict: prepareRestrict(plan),
  };
}

function prepareSeparate(plan: LevelPlan): Legs {
  const { inner, residual, smooth, restrict } = prepareSteps(plan, RESIDUAL_OUTPUT.narrow);
  const prolong = prepareProlong(plan, inner, true);
  const left = plan.spare();
  return {
    descend(r, e, fresh) {
      smooth(r, e, plan.smoothing.preSmooth, fresh);
      residual({ x: e, xValues: e, b: r, narrow: left });
      restrict(left);
    },
    ascend(r, e) {
      prolong(e);
      smooth(r, e, plan.smoothing.postSmooth, false);
    },
  };
}

/** `visits` says how the cycle enters this level: from a zero guess, from a given one, both or neither. */
export function createLevel(plan: LevelPlan, visits: { fresh: boolean; again: boolean }): Level {
  const fused = visits.fresh && fuses(plan) ? prepareFused(plan, false) : undefined;
  const separate = visits.again || (visits.fresh && !fused) ? prepareSeparate(plan) : undefined;
  const restrict = plan.nested ? prepareRestrict(plan) : undefined;
  const prolong = plan.nested && visits.again ? prepareProlong(plan, innerPrecision(plan.precision), false) : undefined;
  return {
    coarseR: plan.coarseR,
    coarseE: plan.coarseE,
    descend: (r, e, fresh) => (fresh && fused ? fused.descend(r) : separate!.descend(r, e, fresh)),
    ascend: (r, e, fresh) => (fresh && fused ? fused.ascend(r, e) : separate!.ascend(r, e, fresh)),
    restrict: (r) => restrict!(r),
    prolong: (e) => prolong!(e),
  };
}

/** Linear interpolation leaves more roughness than one cycle with a single pre-sweep removes, so it gets its own sweep. */
function prepareFirstGuess(plan: LevelPlan) {
  const { scope, precision, coarsening, smoothing } = plan;
  const prolong = prepareProlong(plan, precision, true);
  const needsSweep = smoothing.smoother === 'gauss-seidel' && smoothing.preSmooth < 2;
  const sweep = needsSweep ? prepareRedBlack(scope, precision, coarsening.fine, smoothing.omega) : undefined;
  return ({ x, b }: Lane) => {
    prolong(x);
    sweep?.(b, x);
  };
}

export function createAccumulatingLevel(plan: LevelPlan): AccumulatingLevel {
  const { scope, precision, smoothing } = plan;
  const interpolateInto = plan.nested ? prepareFirstGuess(plan) : undefined;
  const prolong = (lane: Lane) => interpolateInto!(lane);
  if (fuses(plan)) {
    const { descend, ascend } = prepareFused(plan, true);
    return { descend, ascend: (r, { x, peaks }) => ascend(r, x, peaks), prolong };
  }
  // Each leg's share goes into x by itself, so that the residual can be updated in place and needs no second vector.
  const { inner, residual, smooth, restrict } = prepareSteps(plan, RESIDUAL_OUTPUT.inPlace);
  const e = scope.vector(inner, lengthOf(plan.coarsening.fine));
  const add = prepareAccumulate(scope, precision, e.length, inner);
  const interpolate = prepareProlong(plan, inner, false);
  return {
    descend(r, lane) {
      if (smoothing.preSmooth > 0) {
        smooth(r, e, smoothing.preSmooth, true);
        add(e, lane);
        residual({ x: e, xValues: e, narrow: r });
      }
      restrict(r);
    },
    ascend(r, lane) {
      interpolate(e);
      smooth(r, e, smoothing.postSmooth, false);
      add(e, lane);
    },
    prolong,
  };
}
