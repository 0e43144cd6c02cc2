// The discrete bending energy, whose Hessian is the plate's matrix K:
//
//   Σ points ½·area·D·(κx² + 2ν·κx·κy + κy²)  +  Σ cells area·D·(1 − ν)·κxy²  +  Σ points ½·area·s·w²
//
// κx and κy are second differences, and κxy is the twist of a cell. Where the plate ends, the curvature across the
// edge takes the value of least energy, −ν times the one along it. That is the condition of no moment; those on the
// shear and at corners follow unstated. Across a guided edge, and on each side of a clamped point, the plate is mirrored.
import { sampleAt } from '../discretisation/field.js';
import { cellsAlong, continues, guidedStep, NORTH_EAST, strideOf, type Body } from './body.js';
import type { Plate } from './description.js';

/** By dense index, in the units of K: the energy is ½·Σ (xx·δx² + 2·coupling·δx·δy + yy·δy² + twist·δxy² + bed·w²). */
export type Energy = Record<'xx' | 'coupling' | 'yy' | 'twist' | 'bed', Float64Array>;

/** Whether a point that is not clamped has a second difference along the axis. */
export const bends = (body: Body, at: number, axis: number) =>
  continues(body.around[at], axis) || guidedStep(body, at, axis) !== 0;

/** The neighbours in that second difference. On the grid's edge both are the one inside. */
export function neighboursAlong({ grid }: Body, at: number, axis: number): [number, number] {
  const index = axis === 0 ? at % grid.size[0] : Math.floor(at / grid.size[0]);
  const stride = strideOf(grid, axis);
  return [index === 0 ? at + stride : at - stride, index === grid.size[axis] - 1 ? at - stride : at + stride];
}

/** The D that the unit stands for. */
export const referenceRigidity = ({ grid, unit }: Plate) => {
  const h = Math.min(grid.spacing[0], grid.spacing[1]);
  return unit * h * h * h * h;
};

/** A clamped point's curvature on one side is 2·w of its neighbour there, so it acts as a spring on that neighbour. */
export function forEachClamp(
  plate: Plate,
  visit: (at: number, neighbour: number, stiffness: number, axis: number) => void,
): void {
  const { around, clamped } = plate.body();
  const reference = referenceRigidity(plate);
  for (let at = clamped.indexOf(1); at >= 0; at = clamped.indexOf(1, at + 1)) {
    const rigidity = sampleAt(plate.rigidity, at) / reference;
    plate.axes.forEach(({ conductance }, axis) => {
      for (const step of [-1, 1]) {
        const cells = cellsAlong(around[at], axis, step);
        if (cells) visit(at, at + step * strideOf(plate.grid, axis), cells * rigidity * conductance ** 2, axis);
      }
    });
  }
}

export function energyOf(plate: Plate): Energy {
  const { grid, poissonRatio, foundation, unit } = plate;
  const body = plate.body();
  const { around, cells, clamped } = body;
  const [nx] = grid.size;
  const [cx, cy] = plate.axes.map(({ conductance }) => conductance);
  const reference = referenceRigidity(plate);
  const rigidity = (at: number) => sampleAt(plate.rigidity, at) / reference;
  const [xx, coupling, yy, twist, bed] = [0, 1, 2, 3, 4].map(() => new Float64Array(grid.points));
  for (let at = 0; at < grid.points; at++) {
    if (!around[at]) continue;
    if (around[at] & NORTH_EAST) {
      const mean = (rigidity(at) + rigidity(at + 1) + (rigidity(at + nx) + rigidity(at + nx + 1))) / 4;
      twist[at] = 2 * (1 - poissonRatio) * mean * cx * cy;
    }
    if (clamped[at]) continue;
    const area = cells[at] / 4;
    const alongX = bends(body, at, 0);
    const alongY = bends(body, at, 1);
    const stiffness = area * rigidity(at) * (alongX && alongY ? 1 : 1 - poissonRatio ** 2);
    if (alongX) xx[at] = stiffness * cx * cx;
    if (alongY) yy[at] = stiffness * cy * cy;
    if (alongX && alongY) coupling[at] = stiffness * poissonRatio * cx * cy;
    bed[at] = (area * sampleAt(foundation, at)) / unit;
  }
  forEachClamp(plate, (_, neighbour, stiffness) => (bed[neighbour] += stiffness));
  return { xx, coupling, yy, twist, bed };
}
