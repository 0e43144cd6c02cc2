// The caller's fields on a mesh, as checked numbers. Booleans count as 0 and 1.
import { isGpuBuffer } from '../backend/backend.js';
import { isArrayLike, listOf, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { nodePlaces, type Place } from './element.js';
import { coordinateAt, type Space } from './space.js';

/** A field's value at a place in a triangle. It throws for one that is not allowed. */
export type Reader = (triangle: number, place: Place) => number;

/** A constant, or a value at each place of the space's rule, triangle by triangle. */
export type Density = number | Float64Array;

export interface Range {
  expected: string;
  accept(value: number): boolean;
}

const FINITE: Range = { expected: 'a finite number', accept: () => true };
export const POSITIVE: Range = { expected: 'a finite number above 0', accept: (value) => value > 0 };
export const NOT_NEGATIVE: Range = { expected: 'a finite number ≥ 0', accept: (value) => value >= 0 };

/** The key for all that a record does not name, unless the mesh itself has that name. */
export const DEFAULT = 'default';

const isWithin = (range: Range, value: unknown) =>
  (Number.isFinite(value) || typeof value === 'boolean') && range.accept(Number(value));

const refusal = (name: string, value: unknown, where: string, { expected }: Range) =>
  invalidInput(`${name} is ${show(value)}${where}. It must be ${expected}.`);

/** Unlike an array, a Map or a promise, it has its content in its keys. One of those may be 'length'. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]' && !isGpuBuffer(value);

/** One of the mesh's edges or regions. `user` is the argument that names it. */
export function findNamed({ mesh }: Space, kind: 'edge' | 'region', name: unknown, user: string): Uint32Array {
  const named = mesh[`${kind}s`];
  if (typeof name === 'string' && Object.hasOwn(named, name)) return named[name];
  const known = Object.keys(named);
  const remedy = known.length > 0 ? `Use one of ${listOf(known)}.` : `It has no named ${kind}s.`;
  throw invalidInput(`${user} names the unknown ${kind} ${show(name)}, which the mesh does not have. ${remedy}`);
}

export function readField(space: Space, name: string, field: unknown, range = FINITE): Reader {
  if (isRecord(field)) return readRecord(space, name, field, range);
  if (isArrayLike(field)) return readArray(space, name, field, range);
  if (typeof field === 'function') {
    return (triangle, place) => {
      const x = coordinateAt(space, triangle, place, 0);
      const y = coordinateAt(space, triangle, place, 1);
      const value: unknown = field(x, y, 0);
      if (isWithin(range, value)) return Number(value);
      throw refusal(name, value, ` at (${x}, ${y}), in triangle ${triangle}`, range);
    };
  }
  const constant = checkConstant(name, field, range);
  return () => constant;
}

function checkConstant(name: string, field: unknown, range: Range): number {
  if (isWithin(range, field)) return Number(field);
  if (typeof field === 'number') throw refusal(name, field, '', range);
  const given = isGpuBuffer(field) ? 'a GPUBuffer, which a mesh problem does not take' : show(field);
  throw invalidInput(
    `${name} must be a number, a function of position, a record by region or an array over the nodes, but is ${given}.`,
  );
}

function checkLength({ size, order }: Space, name: string, { length }: ArrayLike<number>): void {
  if (length === size) return;
  const nodes = order === 1 ? "the mesh's points" : "the mesh's points, and then of the middles of its sides";
  throw invalidInput(`${name} has length ${length}, but ${size} values are expected: one for each of ${nodes}.`);
}

function readArray(space: Space, name: string, values: ArrayLike<number>, range: Range): Reader {
  const { elements, width } = space;
  checkLength(space, name, values);
  return (triangle, { shapes }) => {
    let sum = 0;
    for (let a = 0; a < width; a++) {
      if (shapes[a] === 0) continue;
      const node = elements[width * triangle + a];
      if (!isWithin(range, values[node])) throw refusal(name, values[node], ` at node ${node}`, range);
      sum += shapes[a] * values[node];
    }
    if (range.accept(sum)) return sum;
    throw refusal(name, sum, ` between the nodes of triangle ${triangle}, where its parabola overshoots`, range);
  };
}

/** Where regions overlap, the later key holds. */
function readRecord(space: Space, name: string, record: Record<string, unknown>, range: Range): Reader {
  const { mesh, areas } = space;
  const keys = Object.keys(record);
  const rest = Object.hasOwn(mesh.regions, DEFAULT) ? -1 : keys.indexOf(DEFAULT);
  const owners = new Int32Array(areas.length).fill(rest);
  const readers = keys.map((key, owner) => {
    if (owner !== rest) for (const triangle of findNamed(space, 'region', key, name)) owners[triangle] = owner;
    return readField(space, `${name}[${show(key)}]`, record[key], range);
  });
  return (triangle, place) => {
    if (owners[triangle] >= 0) return readers[owners[triangle]](triangle, place);
    const homes = Object.keys(mesh.regions).filter((key) => mesh.regions[key].includes(triangle));
    const home = homes.length > 0 ? `Give one for its region ${listOf(homes)}, or` : 'It is in no region, so give';
    throw invalidInput(`${name} has no value for triangle ${triangle}. ${home} a '${DEFAULT}'.`);
  };
}

export function sampleDensity(space: Space, name: string, field: unknown, range = FINITE): Density {
  if (typeof field === 'number') return checkConstant(name, field, range);
  const read = readField(space, name, field, range);
  const { places } = space.rule;
  const values = new Float64Array(places.length * space.areas.length);
  for (let triangle = 0, at = 0; at < values.length; triangle++) {
    for (const place of places) values[at++] = read(triangle, place);
  }
  return values;
}

/** What the q-th place of a triangle adds to a density's integral. */
export function shareOf({ rule: { weights }, areas }: Space, density: Density, triangle: number, q: number): number {
  const value = typeof density === 'number' ? density : density[weights.length * triangle + q];
  return value * weights[q] * Math.abs(areas[triangle]);
}

/** A field at each node, in a new array. It is 0 at a point that no triangle uses. */
export function sampleNodes(space: Space, name: string, field: unknown): Float64Array {
  const { elements, width } = space;
  const read = readField(space, name, field);
  const places = nodePlaces(space.order);
  const values = new Float64Array(space.size);
  const seen = new Uint8Array(space.size);
  elements.forEach((node, at) => {
    if (!seen[node]) values[node] = read(Math.floor(at / width), places[at % width]);
    seen[node] = 1;
  });
  return values;
}
