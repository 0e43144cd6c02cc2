// From the shapes' distances to Cuts. A conductor shortens the links that it cuts (Gibou, Fedkiw, Cheng and Kang, 2002).
// A Neumann or Robin body narrows their faces, and a cell that it leaves partly wet keeps its unknown (Ng, Min and Gibou,
// 2009). Both are symmetric, and of second order.
import type { Triple } from '../../base/arrays.js';
import { invalidInput } from '../../base/errors.js';
import type { Grid } from '../discretisation.js';
import { sampleField } from '../field.js';
import { coordinate, neighbourIndex, pointAt, positionOf, radialWeight } from '../grid.js';
import type { Field } from '../types.js';
import { clipCell, LEVELS, simplicesOf, type Simplex } from './clip.js';
import { continuous } from './continuous.js';
import { locate } from './locate.js';
import {
  conducts,
  DRY,
  FLOATING,
  GHOST,
  HELD,
  OUTSIDE,
  type Census,
  type CutCell,
  type Cuts,
  type ShapeType,
} from './types.js';

/** A cell holds opposite faces of a body if their normals cancel so far. A sharp tip has a few such cells. */
const CANCELLED = 0.5;
const MOST_UNRESOLVED = 0.2;
const BISECTIONS = 44;

interface Cutting extends Cuts {
  grid: Grid;
  leastCut: number;
}

/** With `longest`, the grid is a window of one with so many points along an axis, and may see little of a shape. */
export function cutGrid(
  grid: Grid,
  shapes: { name: string; type: ShapeType; distance: Field }[],
  longest?: number,
): Cuts {
  // Moving a surface by this share of a spacing errs by O(h²), and keeps every conductance within a factor O(1/h) of 1.
  const leastCut = 1 / (64 * Math.max(32, longest ?? 0, ...grid.size));
  const [owner, conductor] = [0, 1].map(() => new Uint16Array(grid.points));
  const near = new Map<number, number[]>();
  const counts: Census['shapes'] = [];
  const bodies = shapes.map(({ name, type, distance }, shape) => {
    const body = { name, type, level: continuous(grid, `${name}.distance`, distance) };
    const levels = sampleField(grid, `${name}.distance`, distance);
    const everywhere = typeof levels === 'number' ? new Float64Array(grid.points).fill(levels) : levels;
    counts.push({
      inside: locate(grid, { owner, conductor, near }, shape, body, everywhere, leastCut),
      area: 0,
      thin: 0,
    });
    return body;
  });
  const census = { open: owner.includes(0), shapes: counts };
  if (!longest) checkResolved(census);

  // A shape that later ones cover wholly takes no part.
  const shows = bodies.map((_, shape) => owner.includes(shape + 1));
  const roles = [
    OUTSIDE,
    ...bodies.map(({ type }) => (type === 'floating' ? FLOATING : conducts(type) ? HELD : GHOST)),
  ];
  const role = new Uint8Array(grid.points).map((_, index) => {
    const kind = roles[owner[index]];
    return kind === GHOST && conductor[index] && shows[conductor[index] - 1] ? DRY : kind;
  });
  const cuts: Cuts = { bodies, owner, role, cells: new Map(), sites: bodies.map(() => []), census };
  const cutting: Cutting = { ...cuts, grid, leastCut };
  const simplices = simplicesOf(grid.dimensions);
  for (const [index, all] of near) {
    const shown = all.filter((shape) => shows[shape]);
    near.set(index, shown);
    cuts.cells.set(index, cutCell(cutting, simplices, index, shown));
  }
  if (!longest) checkResolved(census);
  role.forEach((kind, index) => {
    if (kind !== GHOST) return;
    const cell = cuts.cells.get(index);
    if (cell?.donor === undefined || !cell.faces.some(({ aperture }) => aperture > leastCut)) role[index] = DRY;
  });
  for (const [index, shown] of near) if (role[index] < HELD) shortenLinks(cutting, index, shown);
  return cuts;
}

export function checkResolved({ open, shapes }: Census): void {
  shapes.forEach(({ inside, area, thin }, n) => {
    if (inside > 0 && thin <= MOST_UNRESOLVED * area) return;
    const why = inside ? 'much of it is thinner than a cell' : 'its distance is negative at no point';
    throw invalidInput(`The grid does not resolve shapes[${n}]: ${why}. Use a finer grid, or a larger shape.`);
  });
  if (open) return;
  throw invalidInput('The shapes cover every point. A distance is negative inside the body: check its sign.');
}

const addSite = ({ sites }: Cuts, shape: number, position: number[]) => ({
  shape,
  site: sites[shape].push(position as Triple) - 1,
});

/** The 3ᵈ offsets of −1, 0 and 1, x fastest. */
const stepsOf = (dimensions: number) =>
  Array.from({ length: 3 ** dimensions }, (_, n) =>
    [0, 1, 2].map((axis) => (axis < dimensions ? (Math.floor(n / 3 ** axis) % 3) - 1 : 0)),
  );

const STEPS = /* @__PURE__ */ [0, 1, 2, 3].map(stepsOf);

/** A position along an axis, some spacings from a point, but not beyond a side. */
function moved(grid: Grid, point: Triple, axis: number, steps: number): number {
  const position = coordinate(grid, axis, point[axis] + steps);
  if (axis >= grid.dimensions || grid.periodic[axis]) return position;
  return Math.max(grid.domain[axis][0], Math.min(position, grid.domain[axis][1]));
}

function cutCell(cutting: Cutting, simplices: Simplex[], index: number, shapes: number[]): CutCell {
  const { grid, bodies, role, census } = cutting;
  const point = pointAt(grid, index);
  const centre = positionOf(grid, point);
  const vertices = STEPS[grid.dimensions].map((steps) => {
    const position = steps.map((step, axis) => moved(grid, point, axis, step / 2)) as Triple;
    return [
      ...position.map((x, axis) => x - centre[axis]),
      radialWeight(grid, position[0]),
      ...shapes.map((shape) => bodies[shape].level(position)),
    ];
  });
  const slotsOf = (...types: ShapeType[]) =>
    shapes.flatMap((shape, n) => (types.includes(bodies[shape].type) ? LEVELS + n : []));
  const stages = [slotsOf('neumann', 'robin'), slotsOf('floating'), slotsOf('dirichlet')];
  const { apertures, shares, surfaces } = clipCell(simplices, vertices, stages);

  const outward = [0, 0, 0];
  const patches = surfaces.flatMap(({ area, moment, normal: sum }, n) => {
    if (!(area > 0)) return [];
    const shape = shapes[n];
    const length = Math.hypot(...sum);
    census.shapes[shape].area += area;
    if (length < CANCELLED * area) census.shapes[shape].thin += area;
    sum.forEach((part, axis) => (outward[axis] -= part));
    const normal = sum.map((part) => part && part / length) as Triple;
    const depth = normal.reduce((total, part, axis) => total + (part * moment[axis]) / area, 0);
    const position = centre.map((x, axis) => x + moment[axis] / area);
    return { ...addSite(cutting, shape, position), area, depth };
  });
  return {
    faces: apertures.map((aperture) => ({ aperture, length: 1 })),
    patches,
    mass: role[index] === HELD ? 0 : shares[1],
    wet: shares[2],
    donor: role[index] ? findDonor(cutting, index, outward) : index,
  };
}

/** Of the points round one in a body, the outside one that lies most nearly in this direction. */
function findDonor({ grid, role }: Cutting, index: number, outward: number[]): number | undefined {
  let [donor, best]: [number | undefined, number] = [undefined, -Infinity];
  for (const steps of STEPS[grid.dimensions]) {
    const other = steps.reduce(
      (at, step, axis) => (step && at >= 0 ? neighbourIndex(grid, at, axis, step) : at),
      index,
    );
    const along = steps.reduce((sum, step, axis) => sum + step * grid.spacing[axis] * outward[axis], 0);
    const merit = along / Math.hypot(...steps) ** 2;
    if (other >= 0 && !role[other] && merit > best) [donor, best] = [other, merit];
  }
  return donor;
}

function shortenLinks(cutting: Cutting, index: number, shapes: number[]): void {
  const { grid, bodies, owner, role, cells, leastCut } = cutting;
  const point = pointAt(grid, index);
  const own = role[index] === FLOATING ? owner[index] - 1 : -1;
  const walled = shapes.some((shape) => !conducts(bodies[shape].type));
  cells.get(index)!.faces.forEach((face, side) => {
    const [axis, step] = [side >> 1, 2 * (side & 1) - 1];
    const other = neighbourIndex(grid, index, axis, step);
    const span = other >= 0 ? 1 : grid.centering === 'cell' ? 0.5 : 0;
    if (!span || (own >= 0 && owner[other] === own + 1)) return;
    const along = (t: number) => positionOf(grid, point).with(axis, moved(grid, point, axis, step * t)) as Triple;
    const contains = (shape: number, t: number) => bodies[shape].level(along(t)) <= 0;
    const surface = (shape: number, outside: number, inside: number) => {
      for (let n = 0; n < BISECTIONS; n++) {
        const middle = (outside + inside) / 2;
        if (contains(shape, middle)) inside = middle;
        else outside = middle;
      }
      return inside;
    };

    let [end, met] = [span, -1];
    for (const shape of own >= 0 && owner[other] ? [...shapes, owner[other] - 1] : shapes) {
      if (shape === own || !conducts(bodies[shape].type)) continue;
      const t = owner[other] === shape + 1 || contains(shape, span) ? surface(shape, 0, span) : Infinity;
      if (t <= end) [end, met] = [t, shape];
    }
    face.length = Math.max(end - (own < 0 ? 0 : surface(own, span, 0)), leastCut);
    if (met < 0) return;
    face.end = addSite(cutting, met, along(end));
    // A conductor behind a wall has no surface in either cell.
    const isSeen = (at: number) => cells.get(at)?.patches.some(({ shape }) => shape === met);
    if (walled && face.aperture < 1 && !isSeen(index) && !isSeen(other)) face.aperture = 0;
  });
}
