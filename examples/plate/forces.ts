// Stresses and reactions, from a deflection.
import type { PlateSolver } from 'gridsolve';
import type { Values } from './picture.js';
import { edgesOf, type Quantity } from './scene.js';
import { areasOf, type Sheet } from './sheet.js';
import { stiffness } from './theory.js';

export interface Forces {
  /** All that presses down. */
  load: number;
  /** The loads' sizes added up, whichever way they press. */
  gross: number;
  /** Upward, as are the edges' forces. */
  columns: number[];
  /** Totals along each of `SIDES`, where the edge can take them. The moment is about the edge, and has no sign. */
  edges: { force?: number; moment?: number }[];
}

type Findings = { fields: Partial<Record<Quantity, Values>>; forces: Forces };

const sum = (values: number[] | Values) => [...values].reduce((a, b) => a + b, 0);
const holds = (edge: string) => edge !== 'free' && edge !== 'guided';

export const totalOf = ({ columns, edges }: Forces) => sum([...columns, ...edges.map(({ force = 0 }) => force)]);

/** Reactions that miss the load show that rounding has spoilt the solve, as it can on a very slender sheet. */
export function balanceWarning(forces: Forces): string | undefined {
  if (Math.abs(totalOf(forces) - forces.load) <= 0.005 * forces.gross) return undefined;
  return 'The reactions do not balance the load, so rounding has spoilt these figures. Choose a lower resolution.';
}

function loadOf(sheet: Sheet, rhs: Values) {
  const divisor = stiffness(sheet.scene);
  const forces = areasOf(sheet).map((area, at) => area * divisor * rhs[at]);
  return { load: sum(forces), gross: sum(forces.map(Math.abs)) };
}

/** A side's points, and the step from them into the sheet. */
function pointsAlong({ grid }: Sheet, side: number) {
  const [nx, ny] = grid.size;
  const [count, stride] = side < 2 ? [ny, nx] : [nx, 1];
  const first = [0, nx - 1, 0, nx * (ny - 1)][side];
  return { points: Array.from({ length: count }, (_, n) => first + n * stride), inward: [1, -1, nx, -nx][side] };
}

/** The total of the forces at a side's points. Two held edges share the force at their corner equally. */
function edgeForce(sheet: Sheet, side: number, forceAt: (at: number) => number): number | undefined {
  const edges = edgesOf(sheet.scene);
  if (!holds(edges[side])) return undefined;
  const forces = pointsAlong(sheet, side).points.map(forceAt);
  const [before, after] = side < 2 ? edges.slice(2) : edges;
  return sum(forces) - (holds(before) ? forces[0] / 2 : 0) - (holds(after) ? forces.at(-1)! / 2 : 0);
}

/** `rhs` is the pressure over the rigidity, since the solver's is 1. */
export async function plateForces(sheet: Sheet, solver: PlateSolver, w: Values, rhs: Values): Promise<Findings> {
  const { scene } = sheet;
  const rigidity = stiffness(scene);
  const [moments, { supports, field, couples }] = await Promise.all([solver.moments(w), solver.reactions(w, rhs)]);
  const [xx, yy, xy] = [moments.xx, moments.yy, moments.xy].map((values) => values.map((m) => rigidity * m));
  // Bending stress peaks at the plate's faces, at 6M/t².
  const stress = xx.map(
    (m, at) => (6 * Math.sqrt(m * m + yy[at] ** 2 - m * yy[at] + 3 * xy[at] ** 2)) / scene.thickness ** 2,
  );
  const edges = edgesOf(scene).map((edge, side) => {
    const couple = sum(pointsAlong(sheet, side).points.map((at) => (side < 2 ? couples.x : couples.y)[at]));
    return {
      force: edgeForce(sheet, side, (at) => rigidity * field[at]),
      moment: edge === 'clamped' || edge === 'guided' ? rigidity * Math.abs(couple) : undefined,
    };
  });
  return {
    fields: { xx, yy, xy, stress },
    forces: { ...loadOf(sheet, rhs), columns: supports.map((f) => rigidity * f), edges },
  };
}

/** `rhs` is the pressure over the tension. */
export function membraneForces(sheet: Sheet, w: Values, rhs: Values): Findings {
  const { scene, grid } = sheet;
  const [[nx, ny], [hx, hy]] = [grid.size, grid.spacing];
  const tension = stiffness(scene);
  const areas = areasOf(sheet);
  const slope = (at: number, index: number, count: number, stride: number) => {
    const [back, on] = [Number(index > 0), Number(index < count - 1)];
    return (w[at + on * stride] - w[at - back * stride]) / (back + on);
  };
  // The part of the stress that carries the load: (T/t)·|∇w|.
  const transverse = w.map((_, at) => {
    const gradient = Math.hypot(slope(at, at % nx, nx, 1) / hx, slope(at, Math.floor(at / nx), ny, nx) / hy);
    return (tension / scene.thickness) * gradient;
  });
  // A held point takes the load on its own area, and the pull of its neighbour inside.
  const edges = edgesOf(scene).map((_, side) => {
    const { inward } = pointsAlong(sheet, side);
    const across = side < 2 ? hx : hy;
    return {
      force: edgeForce(sheet, side, (at) => tension * areas[at] * (rhs[at] + (2 * w[at + inward]) / across ** 2)),
    };
  });
  return { fields: { transverse }, forces: { ...loadOf(sheet, rhs), columns: [], edges } };
}
