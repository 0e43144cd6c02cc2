// The weights of the discretisation, which the operator and its right-hand side share. All are divided by `unit`.
import { invalidInput } from '../base/errors.js';
import { largestMagnitude } from '../base/precision.js';
import type { Triple } from '../base/arrays.js';
import { faceIndex, type SideCondition } from './boundary.js';
import type { Description } from './description.js';
import type { Box } from './discretisation.js';
import { sampleAt, type Samples } from './field.js';
import { coordinate, indexAt, pointAt, radialWeight } from './grid.js';
import { cutVolumes } from './shapes/volumes.js';
import { DRY, HELD, type Cuts } from './shapes/types.js';

/** Exact where a = b, and safe from overflow. */
export const harmonicMean = (a: number, b: number) => (a === b ? a : a * (b / (a / 2 + b / 2)));

const largest = (samples: Samples) => (typeof samples === 'number' ? samples : largestMagnitude(samples));

export class FiniteVolumes {
  readonly problem: Description;
  readonly unit: number;
  /** Along each axis, the first index that no Dirichlet side holds, and one past the last. */
  readonly free: [number, number][];
  readonly cuts?: Cuts;
  /** The points that are held, other than by a side, and those that are left out. Shapes cover `fixed`, but not `solid`. */
  readonly where?: Uint8Array;
  readonly solid?: Uint8Array;

  constructor(problem: Description) {
    const { grid, sides, coefficient, reaction, fixed, solid, shapes } = problem;
    const h = Math.min(...grid.spacing.slice(0, grid.dimensions));
    const conductance = largest(coefficient) / h / h;
    if (!(conductance > 1e-300 && conductance < 1e300)) {
      throw invalidInput(`coefficient / spacing² is ${conductance}, which is out of range. Choose other units.`);
    }
    const held = (at: number) => Number(grid.centering === 'node' && sides[at]?.type === 'dirichlet');
    this.problem = problem;
    this.unit = problem.unit ?? 2 ** Math.floor(Math.log2(Math.max(conductance, largest(reaction))));
    this.free = grid.size.map((n, axis) => [held(2 * axis), n - held(2 * axis + 1)]);
    const { role } = (this.cuts = shapes?.cuts) ?? {};
    this.where = role?.map((kind, index) => (kind ? +(kind === HELD) : (fixed?.where[index] ?? 0))) ?? fixed?.where;
    this.solid = role?.map((kind, index) => solid?.[index] || +(kind === DRY)) ?? solid;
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

  /** The radial weight of column i, or of its lower or upper face. */
  radial(i: number, end?: number): number {
    const { grid } = this.problem;
    if (!grid.cylindrical) return 1;
    if (end === undefined) return (this.radial(i, 0) + this.radial(i, 1)) / 2;
    const [least, most] = grid.domain[0];
    return radialWeight(grid, Math.max(least, Math.min(coordinate(grid, 0, i + end - 0.5), most)));
  }

  /** `area` with its radial weight. */
  face({ axis, end }: Pick<SideCondition, 'axis' | 'end'>, point: Triple): number {
    return this.area(axis, point) * this.radial(point[0], axis ? undefined : end);
  }

  /** Of a point's control volume, before any shape cuts it. */
  volume(point: Triple): number {
    return this.width(0, point[0]) * this.area(0, point) * this.radial(point[0]);
  }

  /** What a `volume` of 1 is in the caller's units. A cylindrical grid's volumes are rings. */
  get measure(): number {
    const { spacing, cylindrical, domain } = this.problem.grid;
    return spacing[0] * spacing[1] * spacing[2] * (cylindrical ? 2 * Math.PI * domain[0][1] : 1);
  }

  /** Each point's volume, with what it takes over from cut cells: its `mass` in the scheme, or its `wet` volume. */
  volumes(share: 'mass' | 'wet'): Float64Array {
    const { grid, solid } = this.problem;
    const [nx] = grid.size;
    const volumes = new Float64Array(grid.points);
    const along = volumes.slice(0, nx).map((_, i) => this.width(0, i) * this.radial(i));
    for (let row = 0; row < grid.points; row += nx) {
      const area = this.area(0, pointAt(grid, row));
      for (let i = 0; i < nx; i++) if (!solid?.[row + i]) volumes[row + i] = area * along[i];
    }
    if (this.cuts) cutVolumes(this.problem, this.cuts, volumes, share === 'wet');
    return volumes;
  }

  /** Inside a body it is a point's outside. */
  coefficientAt(index: number): number {
    return sampleAt(this.problem.coefficient, this.cuts?.cells.get(index)?.donor ?? index);
  }

  /** Between two neighbours, through a face of the first. */
  link(side: SideCondition, point: Triple, index: number, other: number): number {
    const { aperture = 1, length = 1 } = this.cuts?.cells.get(index)?.faces[2 * side.axis + side.end] ?? {};
    const k = harmonicMean(this.coefficientAt(index), this.coefficientAt(other));
    return (this.conductance(side.axis, k) * this.face(side, point) * aperture) / length;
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
    const { grid } = this.problem;
    const h = grid.spacing[axis];
    const face = this.face(side, point);
    if (grid.centering === 'node') return face / h / this.unit;
    // The ghost value eliminated: half a cell lies between the point and the face.
    const k = this.coefficientAt(indexAt(grid, grid.size[0], point));
    const alpha = this.alpha(side, point);
    return (
      face * (type === 'dirichlet' ? 2 * this.conductance(axis, k) : 1 / (1 + (alpha * h) / (2 * k)) / h / this.unit)
    );
  }
}
