// The weights of the discretisation, which the operator and its right-hand side share. All are divided by `unit`.
import { invalidInput } from '../base/errors.js';
import { largestMagnitude } from '../base/precision.js';
import type { Triple } from '../base/arrays.js';
import { faceIndex, type SideCondition } from './boundary.js';
import type { Description } from './description.js';
import type { Box } from './discretisation.js';
import { sampleAt, type Samples } from './field.js';
import { indexAt } from './grid.js';

/** Exact where a = b, and safe from overflow. */
export const harmonicMean = (a: number, b: number) => (a === b ? a : a * (b / (a / 2 + b / 2)));

const largest = (samples: Samples) => (typeof samples === 'number' ? samples : largestMagnitude(samples));

export class FiniteVolumes {
  readonly problem: Description;
  readonly unit: number;
  /** Along each axis, the first index that no Dirichlet side holds, and one past the last. */
  readonly free: [number, number][];

  constructor(problem: Description) {
    const { grid, sides, coefficient, reaction } = problem;
    const h = Math.min(...grid.spacing.slice(0, grid.dimensions));
    const conductance = largest(coefficient) / h / h;
    if (!(conductance > 1e-300 && conductance < 1e300)) {
      throw invalidInput(`coefficient / spacing² is ${conductance}, which is out of range. Choose other units.`);
    }
    const held = (at: number) => Number(grid.centering === 'node' && sides[at]?.type === 'dirichlet');
    this.problem = problem;
    this.unit = problem.unit ?? 2 ** Math.floor(Math.log2(Math.max(conductance, largest(reaction))));
    this.free = grid.size.map((n, axis) => [held(2 * axis), n - held(2 * axis + 1)]);
  }

  /** Through a whole face. */
  conductance(axis: number, k: number): number {
    const h = this.problem.grid.spacing[axis];
    return k / h / h / this.unit;
  }

  box(k: number, c: number): Box {
    const conductance = [0, 1, 2].map((axis) => (axis < this.problem.grid.dimensions ? this.conductance(axis, k) : 0));
    return { conductance: conductance as Triple, reaction: c / this.unit };
  }

  /** A control volume's width along an axis, in spacings: ½ for a node on a Neumann or Robin side. */
  width(axis: number, index: number): number {
    const { grid } = this.problem;
    const onSide = axis < grid.dimensions && (index === 0 || index === grid.size[axis] - 1);
    return onSide && grid.centering === 'node' && !grid.periodic[axis] ? 0.5 : 1;
  }

  /** The share of a whole face, normal to `axis`, that a point's control volume has. */
  area(axis: number, point: Triple): number {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
    return this.width(a, point[a]) * this.width(b, point[b]);
  }

  /** Whether a side acts on its points' equations, as opposed to holding the points or joining them. */
  actsThroughFace({ type }: SideCondition): boolean {
    return type !== 'periodic' && (type !== 'dirichlet' || this.problem.grid.centering === 'cell');
  }

  alpha({ axis, alpha }: SideCondition, point: Triple): number {
    return sampleAt(alpha, faceIndex(this.problem.grid, axis, point));
  }

  /** Such a side puts gain·value on the right, and gain·u (Dirichlet) or gain·alpha·u on the left. */
  gain(side: SideCondition, point: Triple): number {
    const { axis, type } = side;
    const { grid, coefficient } = this.problem;
    const h = grid.spacing[axis];
    if (grid.centering === 'node') return this.area(axis, point) / h / this.unit;
    // The ghost value eliminated: half a cell lies between the point and the face.
    const k = sampleAt(coefficient, indexAt(grid, grid.size[0], point));
    const alpha = this.alpha(side, point);
    return type === 'dirichlet' ? 2 * this.conductance(axis, k) : 1 / (1 + (alpha * h) / (2 * k)) / h / this.unit;
  }
}
