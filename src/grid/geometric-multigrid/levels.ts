// One level of the geometric hierarchy. Only the kernels that the cycle will ask for are compiled.
import type { Vector } from '../../backend/backend.js';
import { prepareAccumulate } from '../../vectors/kernels.js';
import { UNSUMMED } from '../../vectors/sum-kernels.js';
import type { Lane } from '../../vectors/lane.js';
import type { AccumulatingLevel, Legs, Level } from '../../methods/multigrid/hierarchy.js';
import { innerPrecision } from '../../base/precision.js';
import { lengthOf } from '../constant-stencil/box-grid.js';
import { ascendKernel, descendKernel, fusedParams } from './fused-kernels.js';
import { createSmoother } from './smoother.js';
import { marchParams, residualKernel, RESIDUAL_OUTPUT } from '../constant-stencil/stencil-kernels.js';
import { prepareTiles, takesTiles, type TilePlan } from './tile-kernels.js';
import { interpolateKernel, prolongKernel, prolongParams, restrictKernel, restrictParams } from './transfer-kernels.js';

export interface LevelPlan extends TilePlan {
  /** Scratch that the levels share, of at least this level's length. */
  spare: () => Vector;
}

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
    ascend: (r: Vector, e: Vector) => up({ r, coarse: coarseE, e }),
    ascendInto: (r: Vector, { x, peaks }: Lane) => up({ r, coarse: coarseE, e: x, peaks }),
  };
}

function prepareResidual({ scope, precision, coarsening }: LevelPlan, output: number) {
  const params = {
    ...marchParams(scope.backend.tuning, coarsening.fine),
    ...UNSUMMED,
    OUTPUT: output,
    MEASURES: false,
  };
  return scope.kernel(residualKernel, innerPrecision(precision), params);
}

/** A visit from a given e, as a fused one from zero on its residual, which takes the place of r. */
function prepareFusedAgain(plan: LevelPlan): Legs {
  const residual = prepareResidual(plan, RESIDUAL_OUTPUT.inPlace);
  const { descend, ascend } = prepareFused({ ...plan, precision: innerPrecision(plan.precision) }, true);
  return {
    descend(r, e) {
      residual({ x: e, xValues: e, narrow: r });
      descend(r);
    },
    ascend,
  };
}

/** `adds` says whether `prolong` adds to its vector. */
function prepareSteps(plan: LevelPlan, output: number, adds: boolean) {
  const { scope, coarsening, smoothing, spare, coarseR, coarseE } = plan;
  const inner = innerPrecision(plan.precision);
  const restrict = scope.kernel(restrictKernel, inner, restrictParams(scope.backend.tuning, coarsening));
  const prolong = scope.kernel(prolongKernel, inner, prolongParams(scope.backend.tuning, coarsening, adds));
  return {
    residual: prepareResidual(plan, output),
    smooth: createSmoother(scope, inner, coarsening.fine, smoothing, spare),
    restrict: (fine: Vector) => restrict({ fine, coarse: coarseR }),
    prolong: (fine: Vector) => prolong({ coarse: coarseE, fine }),
  };
}

function prepareSeparate(plan: LevelPlan): Legs {
  const { residual, smooth, restrict, prolong } = prepareSteps(plan, RESIDUAL_OUTPUT.narrow, true);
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

/** The legs of a full-multigrid pass, which only transfer. With `adds`, they serve an AccumulatingLevel. */
export function prepareNested(plan: LevelPlan, adds: boolean) {
  const { scope, precision, coarsening, coarseR, coarseE } = plan;
  const { tuning } = scope.backend;
  const inner = innerPrecision(precision);
  const OPENS = precision === 'f32';
  const prepare = (opening: boolean) => {
    const restrict = scope.kernel(restrictKernel, inner, { ...restrictParams(tuning, coarsening), OPENS, opening });
    const params = { ...prolongParams(tuning, coarsening, adds), opening };
    const interpolate = scope.kernel(interpolateKernel, adds ? precision : inner, params);
    return {
      descend: (fine: Vector, b?: Vector) => restrict({ fine, coarse: coarseR, b }),
      ascend: (fine: Vector) => interpolate({ coarse: coarseE, fine }),
    };
  };
  const later = prepare(false);
  const first = adds && OPENS ? prepare(true) : undefined;
  return {
    legs: { descend: (r) => later.descend(r), ascend: (_, e) => later.ascend(e) } satisfies Legs,
    accumulating: {
      nested: { descend: (r) => later.descend(r), ascend: (_, { x }) => later.ascend(x) },
      opening: first && { descend: (r, { b }) => first.descend(r, b), ascend: (_, { x }) => first.ascend(x) },
    } satisfies Partial<AccumulatingLevel>,
  };
}

/** How the cycle enters a level: from a zero guess, from a given one, and whether r may be changed. */
type Visits = Record<'fresh' | 'again' | 'ownsR', boolean>;

/** The legs of a visit from zero, and of one from a given e. */
function prepareVisits(plan: LevelPlan, { fresh, again, ownsR }: Visits): (Legs | undefined)[] {
  if (!fresh) return [];
  if (takesTiles(plan)) {
    const legs = prepareTiles(plan);
    return [legs(false), again ? legs(true) : undefined];
  }
  if (fuses(plan) && (ownsR || !again)) return [prepareFused(plan, false), again ? prepareFusedAgain(plan) : undefined];
  const separate = prepareSeparate(plan);
  return [separate, separate];
}

export function createLevel(plan: LevelPlan, visits: Visits): Level {
  const [first, second] = prepareVisits(plan, visits);
  return {
    coarseR: plan.coarseR,
    coarseE: plan.coarseE,
    descend: (r, e, fresh) => (fresh ? first : second)!.descend(r, e, fresh),
    ascend: (r, e, fresh) => (fresh ? first : second)!.ascend(r, e, fresh),
  };
}

export function createAccumulatingLevel(plan: LevelPlan): AccumulatingLevel {
  const { scope, precision, smoothing } = plan;
  if (takesTiles(plan)) {
    const { descend, ascendInto } = prepareTiles(plan, true)(false);
    return { descend: (r) => descend(r), ascend: ascendInto };
  }
  if (fuses(plan)) {
    const { descend, ascendInto } = prepareFused(plan, true);
    return { descend, ascend: ascendInto };
  }
  const e = scope.vector(innerPrecision(precision), lengthOf(plan.coarsening.fine));
  const add = prepareAccumulate(scope, precision, e.length, innerPrecision(precision));
  if (scope.backend.tuning.roomy) {
    const { descend, ascend } = prepareSeparate(plan);
    return { descend: (r) => descend(r, e, true), ascend: (r, lane) => (ascend(r, e, true), add(e, lane)) };
  }
  // Each leg's share goes into x by itself, so that the residual can be updated in place and needs no second vector.
  const { residual, smooth, restrict, prolong } = prepareSteps(plan, RESIDUAL_OUTPUT.inPlace, false);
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
      prolong(e);
      smooth(r, e, smoothing.postSmooth, false);
      add(e, lane);
    },
  };
}
