// A direct solve in sine space, and then iterative refinement where the precision lets that help.
import type { Scope, Vector } from '../backend/backend.js';
import { createModalSolve } from '../grid/spectral/modal-solve.js';
import { createSineTransform } from '../grid/spectral/sine-transform.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import type { Method } from '../methods/method.js';
import type { ResidualOperator } from '../methods/operator.js';
import { createCorrectionMethod } from '../methods/refinement.js';
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { createClampedModeSolve } from './clamped-modes.js';
import type { Plate } from './description.js';
import { createPlateOperator } from './operator.js';

/** The most roundings of noise that a correction may bring. Clamping cancels digits, so it leaves more to correct. */
const TOLERATED_NOISE = { simplySupported: 1, clamped: 4 };

export function createPlateMethod(scope: Scope, plate: Plate, precision: Precision): Method {
  const operator = createPlateOperator(scope, plate, precision);
  const invert = createInverse(scope, plate, precision);
  const refines = correctionNoise(plate, operator) <= TOLERATED_NOISE[plate.clamped ? 'clamped' : 'simplySupported'];
  const replace = prepareAccumulate(scope, precision, operator.length, precision, true);
  const add = refines ? prepareAccumulate(scope, precision, operator.length, precision) : undefined;
  return createCorrectionMethod(operator, {
    name: 'fft',
    precision,
    contraction: refines ? 0.01 : 0,
    encodeIterations: refines && plate.clamped ? 2 : 1,
    firstNeeds: () => 'nothing',
    correct(r, lane, turn) {
      const first = turn !== 'later';
      const apply = first ? replace : add;
      if (!apply) return;
      invert(first ? lane.b : r, r);
      apply(r, lane);
    },
  });
}

/** `output` must be 0 wherever there is no unknown. It may be `input`. */
function createInverse(scope: Scope, plate: Plate, precision: Precision): (input: Vector, output: Vector) => void {
  const { grid, axes } = plate;
  const conductance = axes.map((axis) => axis.conductance);
  if (!plate.clamped) return createModalSolve(scope, grid, precision, { conductance, power: 2 });
  const transform = createSineTransform(scope, grid, precision);
  const gain = 1 / (4 * (grid.size[0] - 1) * (grid.size[1] - 1));
  const deflect = createClampedModeSolve(scope, precision, axes, { pitch: grid.pitch, gain });
  return (input, output) => {
    transform(input, output);
    deflect(output);
    transform(output, output);
  };
}

/**
 * Rounding w leaves a residual of ε·‖A‖·|w|. Transforming that spreads an error of ε times as much over all modes, and
 * the lowest one's share is divided by its eigenvalue. The result, in units of ε·|w|, grows as the cube of the size.
 */
function correctionNoise({ axes }: Plate, { precision, norm, unknowns }: ResidualOperator): number {
  const lowest = axes.reduce((sum, { conductance, points }) => sum + conductance * (Math.PI / (points - 1)) ** 2, 0);
  return (UNIT_ROUNDOFF[precision] * norm) / (lowest ** 2 * Math.sqrt(unknowns));
}
