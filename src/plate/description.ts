import { checkChoice, checkNumber, checkOptions } from '../base/checks.js';
import { invalidInput, unsupported } from '../base/errors.js';
import type { Grid } from '../discretisation/discretisation.js';
import { dimensionsOf, resolveGrid } from '../discretisation/grid.js';
import type { Edge, PlateProblem } from './types.js';

export interface PlateAxis {
  points: number;
  /** (h / this axis's spacing)², where h is the smaller spacing. */
  conductance: number;
  /** Whether the lower and the upper edge are clamped. */
  clamped: [boolean, boolean];
}

/** A checked plate. Its system is h⁴·∇⁴w = q / unit, whose largest entries are near 1 in any units. */
export interface Plate {
  grid: Grid;
  axes: PlateAxis[];
  /** Whether any edge is. */
  clamped: boolean;
  rigidity: number;
  poissonRatio: number;
  /** D / h⁴ */
  unit: number;
}

const EDGES: Edge[] = ['clamped', 'simply-supported'];
const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'] as const;
const DEFAULT_POISSON_RATIO = 0.3;

const checkPositive = (name: string, value: unknown) => checkNumber(name, value, 'a number above 0', (v) => v > 0);

export function describePlate(problem: PlateProblem): Plate {
  checkOptions('problem', problem, ['grid', 'edges', 'rigidity']);
  const dimensions = dimensionsOf(problem.grid);
  if (dimensions !== 2) throw invalidInput(`A plate needs a 2D grid, but this one is ${dimensions}D. Give two sizes.`);
  const grid = resolveGrid(problem.grid);
  if (grid.centering === 'cell') throw unsupported("A plate needs a node grid. Leave out centering: 'cell'.");
  const clamped = checkEdges(problem.edges).map((edge) => edge === 'clamped');
  const material = checkRigidity(problem.rigidity);
  const h = Math.min(grid.spacing[0], grid.spacing[1]);
  const unit = material.rigidity / h / h / h / h;
  if (!(unit > 1e-300 && unit < 1e300)) {
    throw invalidInput(`A rigidity of ${material.rigidity} with a spacing of ${h} is out of range. Use other units.`);
  }
  const axes = [0, 1].map((axis): PlateAxis => ({
    points: grid.size[axis],
    conductance: (h / grid.spacing[axis]) ** 2,
    clamped: [clamped[2 * axis], clamped[2 * axis + 1]],
  }));
  return { grid, axes, clamped: clamped.includes(true), unit, ...material };
}

function checkEdges(edges: PlateProblem['edges']): Edge[] {
  if (typeof edges !== 'object') return SIDES.map(() => checkChoice('edges', edges, EDGES));
  checkOptions('edges', edges, SIDES);
  return SIDES.map((side) => checkChoice(`edges.${side}`, edges[side], EDGES));
}

function checkRigidity(given: PlateProblem['rigidity']) {
  if (typeof given !== 'object') {
    return { rigidity: checkPositive('rigidity', given), poissonRatio: DEFAULT_POISSON_RATIO };
  }
  checkOptions('rigidity', given, ['youngsModulus', 'poissonRatio', 'thickness']);
  const modulus = checkPositive('rigidity.youngsModulus', given.youngsModulus);
  const thickness = checkPositive('rigidity.thickness', given.thickness);
  const inRange = (ratio: number) => ratio > -1 && ratio <= 0.5;
  const poissonRatio = checkNumber('rigidity.poissonRatio', given.poissonRatio, 'above -1 and at most 0.5', inRange);
  return { rigidity: (modulus * thickness ** 3) / (12 * (1 - poissonRatio ** 2)), poissonRatio };
}
