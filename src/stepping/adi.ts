// Alternating directions (Peaceman and Rachford, 1955), in the form that solves for the increment. With τ = dt / 2, and
// X and Y the parts of A / capacity along each axis, each with half the reaction:
//
//   (1 + τX)·z = dt·(f − A·u) / capacity,   (1 + τY)·δ = z,   u ← u + δ
//
// The change of a side's value over the step enters the solve along its own axis, which keeps the order at 2.
import { invalidInput } from '../base/errors.js';
import { innerPrecision } from '../base/precision.js';
import { changesOperator, type Description } from '../discretisation/description.js';
import { describeProblem, discretise } from '../discretisation/discretise.js';
import type { Samples } from '../discretisation/field.js';
import type { Condition } from '../discretisation/types.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import { prepareLineSolve } from './line-reduction.js';
import type { Medium, Term } from './medium.js';
import { meanUpTo, type Plan } from './scheme.js';
import { prepareWeigh, remainderOf } from './weigh.js';

function checkSplits({ description, live }: Medium, capacity: Samples): asserts capacity is number {
  const { grid, irregularity } = discretise(description!);
  const obstacle =
    (grid.dimensions !== 2 && `a ${grid.dimensions}D grid`) ||
    irregularity ||
    (live && changesOperator(live) && 'a material in a GPUBuffer') ||
    (typeof capacity !== 'number' && 'a varying capacity') ||
    (description!.sides.some(({ alpha }) => typeof alpha !== 'number') && 'a varying alpha');
  if (!obstacle) return;
  throw invalidInput(
    `Scheme 'adi' needs a 2D box that splits along its axes, but this problem has ${obstacle}. Use 'tr-bdf2'.`,
  );
}

/** The 1D problem of one axis. */
function lineOf({ grid, sides, coefficient, reaction }: Description, axis: number) {
  const [xMin, xMax] = sides
    .slice(2 * axis, 2 * axis + 2)
    .map(({ type, alpha }) => (type === 'robin' ? { type, alpha } : { type }) as Condition);
  const line = { size: [grid.size[axis]], spacing: grid.spacing[axis], centering: grid.centering };
  return discretise(
    describeProblem({ grid: line, boundary: { xMin, xMax }, coefficient, reaction: (reaction as number) / 2 }),
  );
}

const ACROSS_X: Term[] = [...meanUpTo(1).map((term) => ({ ...term, axis: 0 })), { at: 0, weight: 1, axis: 1 }];
const ACROSS_Y: Term[] = [0, 1].map((at) => ({ at, weight: at - 0.5, axis: 1 }));

export function planAdi(medium: Medium, dt: number, capacity: Samples): Plan {
  checkSplits(medium, capacity);
  const { description, unit } = medium;
  return {
    build(parts) {
      const { scope, precision, operator, u } = parts;
      const { length } = operator;
      const pair = [0, 1].map(() => scope.vector(precision, length, 'lines'));
      const peaks = scope.vector(innerPrecision(precision), 8, 'unused peaks');
      const residual = operator.residual(precision);
      const [solveAlongX, solveAlongY] = [0, 1].map((axis) => {
        const line = lineOf(description!, axis);
        return prepareLineSolve(parts, axis, line.stencil(), (2 * capacity) / dt / line.unit);
      });
      const addLoad = prepareAccumulate(scope, precision, length, precision);
      const carried = remainderOf(parts);
      const addIncrement = prepareWeigh(parts, (dt * unit) / capacity, 'divided', carried[0]);
      return {
        carried,
        stages: [
          {
            source: meanUpTo(1),
            boundary: ACROSS_X,
            run(load) {
              residual.run({ x: u, b: load, r: pair[0], peaks });
              solveAlongX(pair);
            },
          },
          {
            source: [],
            boundary: ACROSS_Y,
            run(load, _, summed) {
              if (summed) addLoad(load, { x: pair[0], peaks });
              solveAlongY(pair);
              addIncrement(pair[0], u);
            },
          },
        ],
      };
    },
  };
}
