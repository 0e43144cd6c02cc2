import { checkOptions, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';

/** Triangles in the plane. Indices count from 0. */
export interface Mesh {
  /** x and y of each point, in turn. */
  points: Float64Array;
  /** Three points for each, in either sense. */
  triangles: Uint32Array;
  /** Named curves, as pairs of points. */
  edges?: Record<string, Uint32Array>;
  /** Named parts, as lists of triangles. */
  regions?: Record<string, Uint32Array>;
}

function checkGroups(name: string, value: unknown, width: number): ArrayLike<number> {
  if (isArrayLike(value) && value.length % width === 0) return value;
  throw invalidInput(
    `${name} must be a flat array of numbers${width > 1 ? `, in groups of ${width}` : ''}, but is ${show(value)}.`,
  );
}

function checkIndices(name: string, value: unknown, width: number, count: number, counted: string): Uint32Array {
  const given = checkGroups(name, value, width);
  return new Uint32Array(given.length).map((_, at) => {
    const index = given[at];
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    throw invalidInput(`${name}[${at}] is ${show(index)}, but the mesh's ${counted} are 0 to ${count - 1}.`);
  });
}

function checkNamed(name: string, named: unknown = {}, ...limits: [number, number, string]) {
  if (typeof named !== 'object' || named === null || isArrayLike(named)) {
    throw invalidInput(`${name} must be an object of named arrays, but is ${show(named)}.`);
  }
  return Object.fromEntries(
    Object.entries(named).map(([key, list]) => [key, checkIndices(`${name}[${show(key)}]`, list, ...limits)]),
  );
}

/** A copy, whose points are finite and whose indices are in range. */
export function checkMesh(mesh: Mesh): Required<Mesh> {
  checkOptions('mesh', mesh, ['points', 'triangles', 'edges', 'regions']);
  const given = checkGroups('mesh.points', mesh.points, 2);
  const points = new Float64Array(given.length).map((_, at) => {
    const value = given[at];
    if (Number.isFinite(value)) return value;
    throw invalidInput(`mesh.points[${at}], of point ${at >> 1}, is ${show(value)}. It must be finite.`);
  });
  const triangles = checkIndices('mesh.triangles', mesh.triangles, 3, points.length / 2, 'points');
  if (triangles.length === 0) throw invalidInput('The mesh has no triangles.');
  return {
    points,
    triangles,
    edges: checkNamed('mesh.edges', mesh.edges, 2, points.length / 2, 'points'),
    regions: checkNamed('mesh.regions', mesh.regions, 1, triangles.length / 3, 'triangles'),
  };
}
