// A plain plate: a direct solve in sine space, and then iterative refinement where the precision lets that help.
import type { Scope, Vector } from '../backend/backend.js';
import { createModalSolve } from '../grid/spectral/modal-solve.js';
import { createSineTransform } from '../grid/spectral/sine-transform.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import type { System } from '../solver/system.js';
import type { ResidualOperator } from '../methods/operator.js';
import { createCorrectionMethod, DIRECT_CONTRACTION } from '../methods/refinement.js';
import type { Conditioning } from '../stopping/estimate.js';
import type { Lane } from '../vectors/lane.js';
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { createClampedModeSolve } from './clamped-modes.js';
import type { Plate } from './description.js';
import { createPlateOperator } from './operator.js';

/** The most roundings of noise that a correction may bring. Clamping cancels digits, so it leaves more to correct. */
const TOLERATED_NOISE = { simplySupported: 1, clamped: 4 };

/** The factor by which the other modes raise the deflection under a point load. */
const HIGHER_MODES = 1.2;

export function createPlainSystem(scope: Scope, plate: Plate, precision: Precision): System {
  const { grid, unit } = plate;
  const clamped = plate.edges.includes('clamped');
  const operator = createPlateOperator(scope, plate, precision);
  const invert = createInverse(scope, plate, precision);
  const refines = correctionNoise(plate, operator) <= TOLERATED_NOISE[clamped ? 'clamped' : 'simplySupported'];
  const replace = prepareAccumulate(scope, precision, operator.length, precision, true);
  const add = prepareAccumulate(scope, precision, operator.length, precision);
  const refine = (r: Vector, lane: Lane) => (invert(r, r), add(r, lane));
  const method = createCorrectionMethod(operator, {
    name: 'fft',
    precision,
    contraction: refines ? DIRECT_CONTRACTION : 0,
    trusted: true,
    encodeIterations: refines && clamped ? 2 : 1,
    firstNeeds: () => 'nothing',
    correct(r, lane, turn) {
      if (turn !== 'later') {
        invert(lane.b, r);
        replace(r, lane);
      } else if (refines) refine(r, lane);
    },
    trial: refine,
  });
  const conditioning = { ...conditioningOf(plate, operator), unrefined: !refines };
  return { layout: { size: grid.size, pitch: grid.pitch, margin: [1, 1, 0] }, unit, method, conditioning };
}

/**
 * That of the simply supported plate, which the transforms solve on the way to any other. Its lowest mode dominates, or
 * in a long plate about as many as it is longer than wide.
 */
function conditioningOf(plate: Plate, { unknowns }: ResidualOperator): Conditioning {
  const lowest = lowestEigenvalue(plate);
  const lengths = plate.axes.map(({ points, conductance }) => (points - 1) / Math.sqrt(conductance));
  const long = lengths[0] > lengths[1] ? 0 : 1;
  const modes = Math.min(plate.axes[long].points - 2, lengths[long] / lengths[1 - long]);
  // A sine of unit 2-norm has a peak of 2/√unknowns, and a uniform load is (4/π)² of a sine of unit peak.
  const resistance = (HIGHER_MODES * 4 * modes) / (unknowns * lowest);
  return {
    resistance,
    reach: Math.sqrt(resistance / lowest),
    worstReach: (4 / Math.PI) ** 2 / lowest,
    even: true,
    fluxResponse: 0,
  };
}

/** Of the simply supported plate. */
const lowestEigenvalue = ({ axes }: Plate) =>
  axes.reduce((sum, { conductance, points }) => sum + conductance * (Math.PI / (points - 1)) ** 2, 0) ** 2;

/** `output` must be 0 wherever there is no unknown. It may be `input`. */
function createInverse(scope: Scope, plate: Plate, precision: Precision): (input: Vector, output: Vector) => void {
  const { grid, axes } = plate;
  const conductance = axes.map((axis) => axis.conductance);
  if (!plate.edges.includes('clamped')) return createModalSolve(scope, grid, precision, { conductance, power: 2 });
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
function correctionNoise(plate: Plate, { precision, norm, unknowns }: ResidualOperator): number {
  return (UNIT_ROUNDOFF[precision] * norm) / (lowestEigenvalue(plate) * Math.sqrt(unknowns));
}
