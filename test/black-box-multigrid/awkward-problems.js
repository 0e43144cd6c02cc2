// Problems just large enough to have coarse grids, on the sizes and sides that coarsening finds hardest.
import { checkMultigrid } from '../../src/grid/options.js';
import { createBlackBoxHierarchy } from '../../src/grid/black-box-multigrid/hierarchy.js';
import { uploadStencil } from '../../src/grid/variable-stencil/stencil-vectors.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { randomValues } from '../support/numbers.js';

const periodic = { type: 'periodic' };
const neumann = { type: 'neumann' };
const robin = { type: 'robin', alpha: 2 };

const media = {
  coefficient: (x, y, z) => (Math.sin(9 * x + 1) * Math.cos(7 * y) * Math.cos(5 * z) > 0.4 ? 100 : 1 + x),
  solid: (x, y, z) => Math.hypot(x - 0.3, y - 0.6, z) < 0.17,
};
const pin = { where: (x, y, z) => Math.hypot(x - 0.8, y - 0.2, z) < 0.1, value: 1 };
const cells = (size, spacing) => ({ size, spacing, centering: 'cell' });

export const AWKWARD = Object.entries({
  'a line': { grid: { size: [1502] }, boundary: { xMin: robin }, coefficient: media.coefficient },
  'an odd ring': { grid: { size: [1301] }, boundary: periodic, reaction: 3 },
  'a plane with masks': { grid: { size: [61, 54] }, boundary: { xMin: neumann, yMax: robin }, ...media, fixed: pin },
  'an odd torus': { grid: cells([53, 49]), boundary: periodic, ...media },
  'a sealed pocket': {
    grid: cells([58, 63]),
    boundary: neumann,
    solid: (x, y) => Math.abs(Math.hypot(x - 0.5, y - 0.4) - 0.25) < 0.02,
  },
  'unequal spacing': { grid: { size: [45, 70], spacing: [1, 0.01] }, boundary: { yMin: neumann, yMax: neumann } },
  'a strip two wide and periodic': { grid: cells([2, 700], 0.01), boundary: { xMin: periodic, xMax: periodic } },
  'a strip one wide and periodic': { grid: cells([1400, 1], 0.01), boundary: { yMin: periodic, yMax: periodic } },
  'a box with masks': { grid: { size: [19, 18, 17] }, boundary: { zMin: neumann, xMax: robin }, ...media, fixed: pin },
  'an odd 3-torus': { grid: cells([17, 19, 21]), boundary: periodic, ...media },
  'a slab': { grid: cells([50, 3, 47], [0.02, 0.003, 0.02]), boundary: { yMin: neumann, yMax: neumann } },
}).map(([name, problem]) => ({ name, problem }));

export const discretised = (problem) => discretise(describeProblem(problem));

export function hierarchyOf(scope, problem, precision, options) {
  const vectors = uploadStencil(scope, problem.stencil(), precision);
  return createBlackBoxHierarchy({ scope, precision, vectors }, problem, checkMultigrid(options));
}

/** Random values at the unknowns, in the padded layout, that sum to 0 in each singular region. */
export function randomResidual(problem, seed) {
  const { rowScale } = problem.stencil();
  const { count, labels } = problem.regions();
  const values = randomValues(rowScale.length, seed).map((value, i) => (rowScale[i] ? value : 0));
  for (let region = 1; region <= count; region++) {
    const inside = values.filter((_, i) => labels[i] === region);
    const mean = inside.reduce((sum, value) => sum + value) / inside.length;
    values.forEach((_, i) => (values[i] -= labels[i] === region ? mean : 0));
  }
  return values;
}

/** Cells between walls, round a disc: a singular problem. */
export const obstacle = (n) => ({
  grid: cells([n, n]),
  boundary: neumann,
  solid: (x, y) => Math.hypot(x - 0.4, y - 0.5) < 0.2,
});
