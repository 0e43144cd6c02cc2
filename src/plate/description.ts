// The caller's plate, checked and copied.
import { checkChoice, checkNumber, checkOptions, isArrayLike } from '../base/checks.js';
import { GridsolveError, invalidInput, unsupported } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { largestMagnitude } from '../base/precision.js';
import type { Grid } from '../discretisation/discretisation.js';
import { checkField, describePoint, sampleAt, sampleMask, tabulate, type Samples } from '../discretisation/field.js';
import { coordinate, dimensionsOf, resolveGrid } from '../discretisation/grid.js';
import { bodyOf, type Body, type Outline } from './body.js';
import { checkSupports } from './columns.js';
import type { Edge, PlateChanges, PlateProblem, Support } from './types.js';

export interface PlateAxis {
  points: number;
  /** (h / this axis's spacing)², where h is the smaller spacing. */
  conductance: number;
  /** Whether the lower and the upper edge are clamped. */
  clamped: [boolean, boolean];
}

interface Parts extends Outline {
  /** D. It may be 0 in the cut-out. */
  rigidity: Samples;
  poissonRatio: number;
  foundation: Samples;
  supports: Support[];
}

/** A checked plate. Its system is K·w = share·q / unit, whose largest entries are near 1 in any units. */
export interface Plate extends Parts {
  axes: PlateAxis[];
  /** max D / h⁴ */
  unit: number;
  /** Plates that differ only in their columns have the same one, and no others do. */
  body(): Body;
}

const EDGES: Edge[] = ['clamped', 'simply-supported', 'free', 'guided'];
const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'] as const;
const MASKS = ['pinned', 'clamped', 'cutout'] as const;
const KEYS = ['edges', 'rigidity', 'supports', ...MASKS, 'foundation'];
const DEFAULT_POISSON_RATIO = 0.3;
/** On a foundation more than this many times the unit, a deflection would lose df64's low word. */
const WIDEST_CONTRAST = 1e18;
/** A field over more points than this is refused before it is sampled. */
const MOST_POINTS = 2 ** 26;

const checkPositive = (name: string, value: unknown) => checkNumber(name, value, 'a number above 0', (v) => v > 0);
const isField = (value: unknown) => typeof value === 'function' || isArrayLike(value);

export const isPlateProblem = (problem: unknown): problem is PlateProblem =>
  typeof problem === 'object' && problem !== null && ('edges' in problem || 'rigidity' in problem);

/** Whether it is a uniform rectangle held along all its edges and nowhere else, which sine transforms solve. */
export const isPlain = (plate: Plate) =>
  plate.edges.every((edge) => edge === 'clamped' || edge === 'simply-supported') &&
  MASKS.every((name) => !plate[name]) &&
  typeof plate.rigidity === 'number' &&
  plate.foundation === 0 &&
  plate.supports.length === 0;

export function describePlate(problem: PlateProblem): Plate {
  checkOptions('problem', problem, ['grid', ...KEYS]);
  const dimensions = dimensionsOf(problem.grid);
  if (dimensions !== 2) throw invalidInput(`A plate needs a 2D grid, but this one is ${dimensions}D. Give two sizes.`);
  const grid = resolveGrid(problem.grid);
  if (grid.centering === 'cell') throw unsupported("A plate needs a node grid. Leave out centering: 'cell'.");
  if (grid.cylindrical) throw unsupported("A plate needs a Cartesian grid. Leave out coordinates: 'cylindrical'.");
  return plateOf(readParts(grid, problem));
}

export function revisePlate(plate: Plate, changes: unknown): Plate {
  checkOptions('update', changes, KEYS);
  const parts = readParts(plate.grid, changes as PlateChanges, plate);
  const columnsOnly = Object.keys(changes as PlateChanges).every((key) => key === 'supports');
  return columnsOnly ? { ...plate, supports: parts.supports } : plateOf(parts);
}

/** The plate on a further bed of `extra` ≥ 0, as a shift by a multiple of its mass gives. */
export function withFoundation(plate: Plate, extra: Samples): Plate {
  const { grid, foundation } = plate;
  if (typeof foundation === 'number' && typeof extra === 'number') {
    return plateOf({ ...plate, foundation: foundation + extra });
  }
  const sum = new Float64Array(grid.points).map((_, at) => sampleAt(foundation, at) + sampleAt(extra, at));
  return plateOf({ ...plate, foundation: sum });
}

/** What `given` leaves out comes from `kept`. */
function readParts(grid: Grid, given: PlateChanges, kept?: Parts): Parts {
  const read = <Key extends keyof PlateChanges>(key: Key, check: () => Parts[Key]) =>
    kept && !(key in given) ? kept[key] : check();
  const edges = read('edges', () => checkEdges(given.edges!));
  const [pinned, clamped, cutout] = MASKS.map((name) => read(name, () => readMask(grid, name, given[name])));
  const inside = cutout?.map((out) => 1 - out);
  const { rigidity, poissonRatio } = kept && !('rigidity' in given) ? kept : readRigidity(grid, given.rigidity, inside);
  const foundation = read('foundation', () => readFoundation(grid, given.foundation ?? 0, inside));
  const supports = read('supports', () => checkSupports(grid, given.supports ?? []));
  // A cut-out may have been closed over points that were given no rigidity.
  if (typeof rigidity !== 'number') checkValues(grid, 'rigidity', rigidity, inside, 'above 0', (value) => value > 0);
  return { grid, edges, pinned, clamped, cutout, rigidity, poissonRatio, foundation, supports };
}

function plateOf(parts: Parts): Plate {
  const { grid, edges, rigidity, foundation } = parts;
  const largest = (samples: Samples) => (typeof samples === 'number' ? samples : largestMagnitude(samples));
  const h = Math.min(grid.spacing[0], grid.spacing[1]);
  const unit = largest(rigidity) / h / h / h / h;
  if (!(unit > 1e-300 && unit < 1e300)) {
    throw invalidInput(`A rigidity of ${largest(rigidity)} with a spacing of ${h} is out of range. Use other units.`);
  }
  if (largest(foundation) > WIDEST_CONTRAST * unit) {
    throw invalidInput(`A foundation of ${largest(foundation)} is out of range beside this rigidity. Use pinned.`);
  }
  const axes = [0, 1].map((axis): PlateAxis => ({
    points: grid.size[axis],
    conductance: (h / grid.spacing[axis]) ** 2,
    clamped: [edges[2 * axis] === 'clamped', edges[2 * axis + 1] === 'clamped'],
  }));
  return { ...parts, axes, unit, body: lazy(() => (checkSize(grid), bodyOf(parts))) };
}

function checkSize({ points }: Grid): void {
  if (points <= MOST_POINTS) return;
  const message = `This plate may have up to ${MOST_POINTS} points, but has ${points}. Use a coarser grid.`;
  throw new GridsolveError('out-of-memory', message);
}

function checkEdges(edges: PlateProblem['edges']): Edge[] {
  if (typeof edges !== 'object') return SIDES.map(() => checkChoice('edges', edges, EDGES));
  checkOptions('edges', edges, SIDES);
  return SIDES.map((side) => checkChoice(`edges.${side}`, edges[side], EDGES));
}

/** Undefined where no point is set. */
function readMask(grid: Grid, name: string, field: unknown): Uint8Array | undefined {
  if (field === undefined) return undefined;
  checkSize(grid);
  const mask = sampleMask(grid, name, field);
  return mask.includes(1) ? mask : undefined;
}

/** A copy, or a number if it is uniform. In the cut-out, values that are not finite or are below 0 become 0. */
function readField(grid: Grid, name: string, field: unknown, inside?: Uint8Array): Samples {
  const checked = checkField(grid, name, field);
  if (typeof checked === 'number') return checked;
  checkSize(grid);
  const values = tabulate(grid, name, checked, inside);
  for (let at = 0; inside && at < values.length; at++) {
    if (inside[at]) continue;
    const [i, j] = [at % grid.size[0], Math.floor(at / grid.size[0])];
    const value =
      typeof checked === 'function' ? checked(coordinate(grid, 0, i), coordinate(grid, 1, j), 0) : checked[at];
    if (Number.isFinite(value) && Number(value) > 0) values[at] = Number(value);
  }
  return values.every((value) => value === values[0]) ? values[0] : values;
}

function checkValues(
  grid: Grid,
  name: string,
  samples: Samples,
  inside: Uint8Array | undefined,
  expected: string,
  accept: (value: number) => boolean,
): Samples {
  if (typeof samples === 'number') return checkNumber(name, samples, `a number ${expected}`, accept);
  const at = samples.findIndex((value, at) => !accept(value) && inside?.[at] !== 0);
  if (at < 0) return samples;
  throw invalidInput(`${name} is ${samples[at]} at ${describePoint(grid, at)}. It must be ${expected} on the plate.`);
}

const readFoundation = (grid: Grid, field: unknown, inside?: Uint8Array) =>
  checkValues(grid, 'foundation', readField(grid, 'foundation', field, inside), inside, 'of at least 0', (s) => s >= 0);

const readPositive = (grid: Grid, name: string, field: unknown, inside?: Uint8Array) =>
  isField(field)
    ? checkValues(grid, name, readField(grid, name, field, inside), inside, 'above 0', (value) => value > 0)
    : checkPositive(name, field);

function readRigidity(grid: Grid, given: PlateChanges['rigidity'], inside?: Uint8Array) {
  if (typeof given !== 'object' || isArrayLike(given)) {
    return { rigidity: readPositive(grid, 'rigidity', given, inside), poissonRatio: DEFAULT_POISSON_RATIO };
  }
  checkOptions('rigidity', given, ['youngsModulus', 'poissonRatio', 'thickness']);
  const modulus = checkPositive('rigidity.youngsModulus', given.youngsModulus);
  const thickness = readPositive(grid, 'rigidity.thickness', given.thickness, inside);
  const inRange = (ratio: number) => ratio > -1 && ratio <= 0.5;
  const poissonRatio = checkNumber('rigidity.poissonRatio', given.poissonRatio, 'above -1 and at most 0.5', inRange);
  const rigidityOf = (t: number) => (modulus * t ** 3) / (12 * (1 - poissonRatio ** 2));
  return { rigidity: typeof thickness === 'number' ? rigidityOf(thickness) : thickness.map(rigidityOf), poissonRatio };
}
