import { bytesPerValue, isGpuBuffer, padToFour } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { checkOptions, isArrayLike, show } from '../base/checks.js';
import { backendFor, type Context } from '../backend/context.js';
import { GridsolveError, invalidInput } from '../base/errors.js';
import { fetchValues } from '../solver/buffers.js';
import { Lifetime } from '../base/lifetime.js';
import { checkPrecision, type Precision } from '../base/precision.js';
import { describePoint, sampleField } from '../discretisation/field.js';
import { createSolver } from '../solver/create-solver.js';
import type { Blueprint } from '../solver/system.js';
import { capacitanceLength } from './capacitance.js';
import { describePlate, type Plate } from './description.js';
import { createPlateMethod } from './method.js';
import { computeMoments } from './moments.js';
import type { PlateOptions, PlateProblem, PlateSolver } from './types.js';

/**
 * Prepares a direct solver for a Kirchhoff plate, D·∇⁴w = q, with each edge clamped or simply supported.
 *
 * @example
 * const plate = await createPlateSolver(context, {
 *   grid: { size: [257, 257] },
 *   edges: 'clamped',
 *   rigidity: { youngsModulus: 210e9, poissonRatio: 0.3, thickness: 0.01 },
 * });
 * const { solution } = await plate.solve(5000);
 * const { xx, yy, xy } = await plate.moments(solution);
 */
export async function createPlateSolver(
  context: Context,
  problem: PlateProblem,
  options: PlateOptions = {},
): Promise<PlateSolver> {
  checkOptions('options', options, ['precision']);
  const precision = checkPrecision(options.precision);
  const plate = describePlate(problem);
  const backend = await backendFor(context, precision);
  const solver = await createSolver(context, plateBlueprint(plate, precision));
  const lifetime = new Lifetime(backend.lifetime);
  const { destroy } = solver;
  return Object.assign(solver, {
    async moments(solution: unknown) {
      lifetime.check();
      const values = isGpuBuffer(solution)
        ? await lifetime.race(fetchValues(backend, backend.wrap('solution', solution, precision, plate.grid.points)))
        : solution;
      if (!isArrayLike(values)) {
        throw invalidInput(`moments needs a solve's solution, as an array or a GPUBuffer, but got ${show(values)}.`);
      }
      return computeMoments(plate, sampleField(plate.grid, 'solution', values) as ArrayLike<number>, precision);
    },
    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The solver was destroyed. Create a new one.'));
      destroy();
    },
  });
}

function plateBlueprint(plate: Plate, precision: Precision): Blueprint {
  const { grid, clamped, unit } = plate;
  const largestBuffer = ([nx, ny]: number[]) =>
    bytesPerValue(precision) * Math.max(padToFour(nx) * ny, clamped ? capacitanceLength(nx, ny) : 0);
  return {
    precision,
    build(scope) {
      checkCapacity(scope.backend, grid.size.slice(0, 2), largestBuffer);
      const method = createPlateMethod(scope, plate, precision);
      return { layout: { size: grid.size, pitch: grid.pitch, margin: [1, 1, 0] }, unit, method };
    },
    reference: () => plateBlueprint(plate, 'f64'),
    sample: (name, field) => sampleField(grid, name, field),
    describeIndex: (index) => describePoint(grid, index),
  };
}
