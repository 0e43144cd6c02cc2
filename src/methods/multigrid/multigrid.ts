// Multigrid as a preconditioner and as a solver.
import type { Vector } from '../../backend/backend.js';
import { prepareAccumulate } from '../../vectors/kernels.js';
import { DIGITS } from '../../base/precision.js';
import type { Method } from '../method.js';
import type { Lane } from '../../vectors/lane.js';
import type { Preconditioner, ResidualOperator } from '../operator.js';
import { createCorrectionMethod } from '../refinement.js';
import { Cycle } from './cycle.js';
import { CYCLE_CONTRACTION, type AccumulatingLevel, type Hierarchy, type MultigridSettings } from './hierarchy.js';

export function createMultigridPreconditioner(hierarchy: Hierarchy, settings: MultigridSettings): Preconditioner {
  const cycle = new Cycle(hierarchy, settings.cycle);
  const nested = settings.cycle === 'full';
  return {
    name: 'multigrid',
    precision: hierarchy.precision,
    strong: true,
    contraction: hierarchy.contraction,
    symmetric: hierarchy.symmetric && (settings.cycle === 'V' || settings.cycle === 'W'),
    apply(r, z) {
      if (nested) cycle.visit(0, r, z, true, 'full');
      cycle.visit(0, r, z, !nested);
    },
  };
}

/** The finest level by way of a vector for the correction. With no levels, `ascend` is the direct solve. */
function accumulateThrough({ scope, precision, length }: ResidualOperator, hierarchy: Hierarchy): AccumulatingLevel {
  const e = scope.vector(hierarchy.precision, length);
  const add = prepareAccumulate(scope, precision, length, hierarchy.precision);
  const [finest] = hierarchy.levels;
  return {
    descend: (r) => finest.descend(r, e, true),
    ascend(r, lane) {
      if (finest) finest.ascend(r, e, true);
      else hierarchy.solveCoarsest(r, e);
      add(e, lane);
    },
  };
}

/** The smooth extension of the boundary values, from which a full-multigrid pass starts where there is no guess. */
export interface Seed {
  /** False while those values are all 0. */
  readonly active: boolean;
  plant(lane: Lane): void;
}

/** After a full pass, a smooth f needs three cycles fewer than a cold start does, and a point source one. */
const FULL_PASS_CYCLES = 2;
/** The share of a safe count of cycles that most solves need. */
const USUAL_SHARE = 0.6;

export function createMultigrid(
  operator: ResidualOperator,
  hierarchy: Hierarchy,
  settings: MultigridSettings,
  seed?: Seed,
): Method {
  const cycle = new Cycle(hierarchy, settings.cycle);
  const finest = hierarchy.accumulating ?? accumulateThrough(operator, hierarchy);
  const coarsens = hierarchy.levels.length > 0;
  const project = operator.projection?.(hierarchy.precision);
  const visit = (legs: AccumulatingLevel, r: Vector, lane: Lane, shape?: 'full') => {
    project?.(r);
    if (coarsens) {
      legs.descend(r, lane);
      cycle.solveBelow(0, shape);
    }
    legs.ascend(r, lane);
  };
  const nests = (cold: boolean) => coarsens && settings.cycle === 'full' && (cold || !settings.fullIfCold);
  const { cyclesPerDigit } = hierarchy;
  const cycles = Math.ceil((cyclesPerDigit ?? 5) * DIGITS[operator.delivered ?? operator.precision]);
  const encodeIterations = cycles - (nests(true) ? FULL_PASS_CYCLES : 0);
  return createCorrectionMethod(operator, {
    name: 'multigrid',
    precision: hierarchy.precision,
    contraction: Math.max(CYCLE_CONTRACTION, hierarchy.contraction ?? 0),
    trusted: hierarchy.contraction !== undefined,
    encodeIterations,
    usualIterations: cyclesPerDigit && nests(true) ? Math.ceil(USUAL_SHARE * encodeIterations) : undefined,
    firstNeeds: (cold) =>
      !nests(cold) ? 'residual' : seed?.active ? 'nothing' : finest.opening ? 'if-guessed' : 'residual',
    correct(r, lane, turn, refresh) {
      if (turn !== 'later' && nests(turn === 'cold')) {
        if (seed?.active) {
          seed.plant(lane);
          refresh();
        }
        visit((!seed?.active && finest.opening) || (finest.nested ?? finest), r, lane, 'full');
        refresh();
      }
      visit(finest, r, lane);
    },
  });
}
