import { invalidInput } from '../../base/errors.js';

export const LINE = 1;
export const TRIANGLE = 2;
export const POINT = 15;

const FLAT = 'Mesh a plane surface, with gmsh -2.';
const SPLIT = 'Remove Recombine from the geometry, and set Mesh.RecombineAll = 0.';
const STRAIGHT = "Mesh with -order 1: createMeshSolver's order: 2 adds the mid-side nodes itself.";

/** A name, a remedy, and the nodes of each of Gmsh's types of that name. Solids come first, since their faces come with them. */
const OTHERS: [string, string, Record<number, number>][] = [
  ['tetrahedra', FLAT, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  ['hexahedra', FLAT, { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 }],
  ['prisms', FLAT, { 6: 6, 13: 18, 18: 15 }],
  ['pyramids', FLAT, { 7: 5, 14: 14, 19: 13 }],
  ['quadrangles', SPLIT, { 3: 4 }],
  ['quadrangles of second or higher order', `${SPLIT} ${STRAIGHT}`, { 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 }],
  ['second-order triangles', STRAIGHT, { 9: 6 }],
  ['higher-order triangles', STRAIGHT, { 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ['second-order lines', STRAIGHT, { 8: 3 }],
  ['higher-order lines', STRAIGHT, { 26: 4, 27: 5, 28: 6 }],
];

const refusal = (found: string, remedy: string) =>
  invalidInput(`The mesh has ${found}, but only 3-node triangles, with their lines and points, are read. ${remedy}`);

export function nodesOfType(type: number): number {
  const nodes = type === POINT ? 1 : type === LINE ? 2 : type === TRIANGLE ? 3 : undefined;
  const known = nodes ?? OTHERS.find(([, , types]) => type in types)?.[2][type];
  if (known) return known;
  throw refusal(`elements of Gmsh's type ${type}`, 'Mesh with gmsh -2 -order 1, and without Recombine.');
}

export function checkTypes(types: Set<number>): void {
  const found = OTHERS.filter(([, , members]) => [...types].some((type) => type in members));
  if (found.length > 0) throw refusal(found.map(([name]) => name).join(' and '), found[0][1]);
}
