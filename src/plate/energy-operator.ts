// A general plate's residual, P·(b − K·x), where P takes out the forces that rigid columns carry. K is applied as
// differences of moments, and never as a matrix: the rounding of a moment is in equilibrium with itself, so it moves
// the solution by no more than a rounding, where that of an entry of K would be amplified by the condition number.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { ResidualOperator } from '../methods/operator.js';
import type { Layout, System } from '../solver/system.js';
import { flat } from '../vectors/flat.js';
import { prepareNorm } from '../vectors/reduction-kernels.js';
import { isUnknown } from './body.js';
import type { Form } from './columns.js';
import { constraintsOf } from './constraints.js';
import type { Plate } from './description.js';
import { balanceKernel, bendKernel, ENERGY_PARTS } from './energy-kernels.js';
import { energyOf } from './energy.js';
import { independentSprings } from './springs.js';
import { paddedIndex, prepareSubtraction, type Subtraction } from './subtraction.js';

/** The part of the operator that does not depend on the columns. */
export interface Bending {
  energy: Vector;
  rowScale: Vector;
  unknowns: number;
  /** The points with three cells. */
  innerCorners: number[];
  norm: number;
}

export interface EnergyOperator {
  /** Its residual is always in its own precision. */
  operator: ResidualOperator;
  layout: Layout;
  /** v = P·v */
  project(v: Vector): void;
  constrain: NonNullable<System['constrain']>;
}

/** By a point's cells. A row scale is a power of two, so an inner corner's ¾ is left to `constrain`. */
const ROW_SCALES = [0, 4, 2, 1, 1];

export function uploadBending(scope: Scope, plate: Plate, precision: Precision): Bending {
  const { grid, axes } = plate;
  const body = plate.body();
  const energy = energyOf(plate);
  const [nx, ny] = grid.size;
  const packed = new Float64Array(ENERGY_PARTS.length * grid.length);
  ENERGY_PARTS.forEach((part, n) => {
    for (let j = 0; j < ny; j++)
      packed.set(energy[part].subarray(nx * j, nx * (j + 1)), n * grid.length + grid.pitch * j);
  });
  const scales = new Uint8Array(grid.length);
  const innerCorners = [];
  let [unknowns, bed] = [0, 0];
  for (let at = 0; at < grid.points; at++) {
    if (!isUnknown(body, at)) continue;
    scales[paddedIndex(grid, at)] = ROW_SCALES[body.cells[at]];
    if (body.cells[at] === 3) innerCorners.push(at);
    bed = Math.max(bed, energy.bed[at]);
    unknowns++;
  }
  return {
    energy: scope.upload(precision, packed, 'energy'),
    rowScale: scope.upload('u32', new Uint32Array(scales.buffer), 'rowScale'),
    unknowns,
    innerCorners,
    norm: (4 * (axes[0].conductance + axes[1].conductance)) ** 2 + bed,
  };
}

export function createEnergyOperator(
  scope: Scope,
  plate: Plate,
  precision: Precision,
  { energy, rowScale, unknowns, innerCorners, norm }: Bending = uploadBending(scope, plate, precision),
): EnergyOperator {
  const { grid } = plate;
  const { size, pitch, length } = grid;
  const springs = independentSprings(plate);
  const subtraction = (forms: Form[], how?: Subtraction) => prepareSubtraction(scope, precision, grid, forms, how);
  const project = subtraction(constraintsOf(plate));
  const subtractSprings = subtraction(springs, { factors: springs.map(({ stiffness }) => stiffness), apart: true });
  const corners = innerCorners.map((at) => ({ points: [at], weights: [1] }));
  const trimCorners = subtraction(corners, { factors: corners.map(() => 1 / 4) });
  return {
    layout: { size, pitch, margin: [0, 0, 0], rowScale },
    project,
    constrain({ b, x }) {
      trimCorners(b);
      project(b);
      project(x);
    },
    operator: {
      scope,
      precision,
      length,
      unknowns,
      norm: springs.reduce((sum, { stiffness }) => sum + stiffness, norm),
      residual() {
        const shape = { ...flat(scope, length), pitch, last: [size[0] - 1, size[1] - 1] };
        const bend = scope.kernel(bendKernel, precision, shape);
        const balance = scope.kernel(balanceKernel, precision, shape);
        const moments = scope.vector(precision, 3 * length);
        const measure = prepareNorm(scope, precision, length, rowScale);
        return {
          squares: measure.squares,
          run({ x, b, r, peaks }) {
            bend({ energy, x, moments, peaks });
            balance({ energy, x, moments, rowScale, b, r });
            subtractSprings(r!, x);
            project(r!);
            measure.run(r!);
          },
        };
      },
    },
  };
}
