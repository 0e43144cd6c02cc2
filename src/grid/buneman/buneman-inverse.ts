// Block cyclic reduction in Buneman's stable form. With B a level's block, and j ± h the neighbours of line j:
//
//   down, on every other line:  pⱼ += B⁻¹(qⱼ + pⱼ₋ₕ + pⱼ₊ₕ),  qⱼ = qⱼ₋ₕ + qⱼ₊ₕ + 2pⱼ
//   back, on the lines between: pⱼ += B⁻¹(qⱼ + pⱼ₋ₕ + pⱼ₊ₕ),  which leaves the solution in p
//
// Here q and B are kept times the coupling between lines, so that a weak coupling overflows nothing.
import type { Scope } from '../../backend/backend.js';
import { flat } from '../../vectors/flat.js';
import type { Preconditioner } from '../../methods/operator.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import { factorise } from './factors.js';
import { beginKernel, solveFactorsKernel, sumFactorsKernel } from './kernels.js';

/** A smaller conductance along the lines is lost in rounding, and its reciprocal might not fit in f32. */
const LEAST_CONDUCTANCE = 1e-30;

const halves = (points: number) => ((points - 1) & (points - 2)) === 0;

/** What keeps method 'buneman' from solving the problem; undefined if nothing. */
export function bunemanObstacle({ grid, sides, irregularity }: Discretisation): string | undefined {
  const [nx, ny] = grid.size;
  const side = sides.flat().find((type) => type !== 'dirichlet');
  if (grid.dimensions !== 2) return `a ${grid.dimensions}D grid`;
  if (grid.centering === 'cell') return 'a cell-centred grid';
  if (side) return `a '${side}' side`;
  if (irregularity) return irregularity;
  return halves(nx) || halves(ny) ? undefined : `a size of ${nx} × ${ny}, with 2^k + 1 points on neither axis`;
}

export function createBunemanInverse(scope: Scope, { grid, box }: Discretisation, outer: Precision): Preconditioner {
  const precision = innerPrecision(outer);
  const { size, pitch, length } = grid;
  // Many short lines keep more threads busy than a few long ones.
  const axis = halves(size[0]) && (size[0] >= size[1] || !halves(size[1])) ? 0 : 1;
  const [across, along] = axis ? [pitch, 1] : [1, pitch];
  const count = size[axis] - 2;
  const points = size[1 - axis] - 2;
  const coupling = box!.conductance[axis];
  const conductance = Math.max(LEAST_CONDUCTANCE, box!.conductance[1 - axis]);
  const tables = factorise({ count, points, coupling, conductance, reaction: box!.reaction });
  const weights = scope.upload(precision, tables.weights);
  const ratios = scope.upload(precision, tables.ratios);
  const q = scope.vector(precision, length);
  const terms = scope.vector(precision, (points * (count + 1)) / 2);

  const createLevel = (factors: number, reducing: boolean) => {
    const reach = factors * across;
    const lines = (count + 1) / (2 * factors) - Number(reducing);
    const layout = { lines, factors, allFactors: count, points, first: along + (reducing ? 2 : 1) * reach };
    const level = { ...layout, reach, along, coupling, resistance: 1 / conductance, reducing };
    return {
      solve: scope.kernel(solveFactorsKernel, precision, { ...level, threads: lines * factors }),
      sum: scope.kernel(sumFactorsKernel, precision, { ...level, threads: lines * points }),
    };
  };
  const begin = scope.kernel(beginKernel, precision, flat(scope, length));
  const levels: ReturnType<typeof createLevel>[] = [];
  let factors = 1;
  for (; 2 * factors < count; factors *= 2) levels.push(createLevel(factors, true));
  for (; factors >= 1; factors /= 2) levels.push(createLevel(factors, false));

  return {
    name: 'buneman',
    precision,
    strong: true,
    symmetric: true,
    apply(r, p) {
      begin({ r, p, q });
      for (const { solve, sum } of levels) {
        solve({ p, q, ratios, terms });
        sum({ terms, weights, p, q });
      }
    },
  };
}
