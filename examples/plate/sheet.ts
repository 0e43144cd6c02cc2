// From a scene to the library's problem. It has unit stiffness and unit mass, and loads and times are scaled instead,
// so that a new thickness needs no new solver.
import type { PlateProblem, PoissonProblem } from 'gridsolve';
import { clamp, edgesOf, MATERIALS, partsOf, SIDES, spanOf, type Place, type Scene } from './scene.js';

/** A slender plate still has this many cells across. */
const FEWEST_CELLS = 8;

export type Sheet = ReturnType<typeof sheetOf>;

/** The grid lines nearest to a hole's two sides. They are two cells apart at least, so that a point lies between. */
function linesOf(centre: number, length: number, spacing: number, cells: number): [number, number] {
  const [low, high] = [-1, 1].map((sign) => clamp(Math.round((centre + (sign * length) / 2) / spacing), 0, cells));
  const middle = clamp(Math.round(centre / spacing), 1, cells - 1);
  return high - low >= 2 ? [low, high] : [middle - 1, middle + 1];
}

/** The points between two lines. A hole that reaches an edge is a notch, and takes the edge's points too. */
const between = ([low, high]: number[], cells: number) => [low === 0 ? 0 : low + 1, high === cells ? high : high - 1];

/** A copy of the scene on a grid with `points` along its longer side. */
export function sheetOf(liveScene: Scene, points: number) {
  const scene = structuredClone(liveScene);
  const sides = [scene.width, scene.depth];
  // An even count puts a point at the centre.
  const cells = sides.map((side) => Math.max(FEWEST_CELLS, 2 * Math.round(((points - 1) * side) / spanOf(scene) / 2)));
  const grid = { size: cells.map((count) => count + 1), spacing: sides.map((side, axis) => side / cells[axis]) };
  const [nx, ny] = grid.size;
  const holes = partsOf(scene, 'hole').map(({ x, y, width, depth }) => [
    linesOf(x, width, grid.spacing[0], cells[0]),
    linesOf(y, depth, grid.spacing[1], cells[1]),
  ]);
  const cutout = new Float32Array(nx * ny);
  for (const hole of holes) {
    const [[left, right], [front, back]] = hole.map((lines, axis) => between(lines, cells[axis]));
    for (let j = front; j <= back; j++) cutout.fill(1, left + nx * j, right + 1 + nx * j);
  }
  const supports = partsOf(scene, 'column').map(({ x, y }) => ({ x, y }));
  const { poissonRatio } = MATERIALS[scene.material];
  const bodyKey = JSON.stringify([scene.model, grid, edgesOf(scene), holes, poissonRatio]);
  return {
    scene,
    grid,
    cutout,
    supports,
    /** The width and depth of each hole as it is cut. */
    holeSizes: holes.map((hole) => hole.map(([low, high], axis) => (high - low) * grid.spacing[axis])),
    /** Equal for sheets that differ at most in their columns and loads. */
    bodyKey,
    /** Equal for sheets that have the same problem. */
    key: bodyKey + JSON.stringify(supports),
  };
}

export function problemOf({ scene, grid, cutout, supports }: Sheet): PlateProblem | PoissonProblem {
  if (scene.model === 'membrane') {
    const free = SIDES.filter((side) => scene.edges.membrane[side] === 'free');
    return { grid, boundary: Object.fromEntries(free.map((side) => [side, { type: 'neumann' as const }])) };
  }
  const { poissonRatio } = MATERIALS[scene.material];
  const rigidity = { youngsModulus: 12 * (1 - poissonRatio ** 2), poissonRatio, thickness: 1 };
  return { grid, edges: scene.edges.plate, rigidity, cutout, supports };
}

/** A field between its points, bilinearly. */
export function valueAt({ grid: { size, spacing } }: Sheet, field: ArrayLike<number>, { x, y }: Place): number {
  const [u, v] = [x, y].map((position, axis) => clamp(position / spacing[axis], 0, size[axis] - 1));
  const [i, j] = [Math.min(Math.floor(u), size[0] - 2), Math.min(Math.floor(v), size[1] - 2)];
  const row = (at: number) => field[at] + (u - i) * (field[at + 1] - field[at]);
  return (1 - (v - j)) * row(i + size[0] * j) + (v - j) * row(i + size[0] * (j + 1));
}

export const isOnSheet = (sheet: Sheet, place: Place) =>
  place.x === clamp(place.x, 0, sheet.scene.width) &&
  place.y === clamp(place.y, 0, sheet.scene.depth) &&
  valueAt(sheet, sheet.cutout, place) < 1e-9;

export const placeOf = ({ grid: { size, spacing } }: Sheet, at: number): Place => ({
  x: (at % size[0]) * spacing[0],
  y: Math.floor(at / size[0]) * spacing[1],
});

/** A point's share of the area: a quarter of each whole cell round it. */
export function areasOf({ grid: { size, spacing }, cutout }: Sheet): Float64Array {
  const [nx] = size;
  const areas = new Float64Array(cutout.length);
  for (let at = 0; at + nx < areas.length; at++) {
    const corners = [at, at + 1, at + nx, at + nx + 1];
    if ((at + 1) % nx === 0 || corners.some((corner) => cutout[corner])) continue;
    for (const corner of corners) areas[corner] += (spacing[0] * spacing[1]) / 4;
  }
  return areas;
}
