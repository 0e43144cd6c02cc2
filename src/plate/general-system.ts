// Any plate: a solve with the sparse factor and the columns' correction, refined against the residual.
import type { Scope } from '../backend/backend.js';
import { ERROR_LIMIT, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { prepareSweeps, type Sweeps } from '../direct/inverse.js';
import type { Preconditioner } from '../methods/operator.js';
import { createRefinement, DIRECT_CONTRACTION } from '../methods/refinement.js';
import type { System } from '../solver/system.js';
import { prepareCorrectedSolve, type Correction } from './column-correction.js';
import type { Plate } from './description.js';
import { createEnergyOperator, uploadBending, type Bending } from './energy-operator.js';
import { tooIllConditioned, type PlateFactor } from './factor.js';
import { paddedIndex } from './subtraction.js';

/** What a backend holds of a plate without its columns. */
export interface Resident {
  bending: Bending;
  sweeps: Sweeps;
}

/** The factor is that of a matrix rounded to f64, so a solve is off by about this times the condition number. */
const FACTOR_ROUNDING = UNIT_ROUNDOFF.f64;
/** Beyond this error of one solve, a mode may be all but missed, and the steps would no longer measure the error. */
const MOST_SOLVE_ERROR = 0.5;
/** Near the working precision's limit, columns that lever on one another leave an error about as large as the last step. */
const NOISY_CONTRACTION = 1 / 3;
/** The condition number is known only to an order of magnitude. */
const NORM_MARGIN = 16;

export function* uploadPlate(scope: Scope, plate: Plate, base: PlateFactor, precision: Precision): Steps<Resident> {
  const places = base.indices.map((at) => paddedIndex(plate.grid, at));
  const sweeps = yield* prepareSweeps(scope, precision, base.factor, { length: plate.grid.length, places });
  return { sweeps, bending: uploadBending(scope, plate, precision) };
}

export interface Prepared extends Resident {
  base: PlateFactor;
  correction: Correction;
}

/** `precision` is that of the vectors, and `delivered` the caller's. */
export function createGeneralSystem(
  scope: Scope,
  plate: Plate,
  { base, correction, bending, sweeps }: Prepared,
  precision: Precision,
  delivered: Precision,
): System {
  const { unknowns } = bending;
  // Columns only stiffen a plate. Taking the anchors away softens it, as far as their points then yield.
  const condition = Math.max(base.factor.condition, correction.flexibility * unknowns * base.softest);
  const solveError = FACTOR_ROUNDING * condition;
  if (!(solveError <= MOST_SOLVE_ERROR)) throw tooIllConditioned();

  const { operator, layout, project, constrain } = createEnergyOperator(scope, plate, precision, bending);
  const solve = prepareCorrectedSolve(scope, precision, { grid: plate.grid, unknowns, sweeps }, correction);
  const noisy = correction.terms.length > 0 && delivered !== 'f32';
  const contraction = Math.max(noisy ? NOISY_CONTRACTION : DIRECT_CONTRACTION, solveError);
  const inverse: Preconditioner = {
    name: 'direct',
    precision,
    strong: true,
    symmetric: true,
    contraction,
    inPlace: true,
    apply(r, z) {
      solve(r, z);
      project(z);
    },
  };
  // The last step must be small enough to vouch for the result.
  const corrections = Math.log(ERROR_LIMIT[delivered] / (4 * contraction)) / Math.log(Math.max(solveError, 1e-6));
  const method = createRefinement({ ...operator, delivered }, inverse, {
    encodeIterations: 1 + Math.ceil(corrections),
  });
  const reach = (NORM_MARGIN * condition) / base.softest;
  const conditioning = { reach, worstReach: reach, even: false, fluxResponse: 0 };
  return { layout, unit: plate.unit, constrain, method, conditioning };
}
