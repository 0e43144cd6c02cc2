// The regular sparse system that stands for a mesh problem. Each singular part is pinned to 0 at one node, whose
// equation then follows from the others', since the part's load is balanced. So every sparse method applies.
import { toCsr } from '../matrix/csr-matrix.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Blueprint } from '../solver/system.js';
import { sparseBlueprint } from '../sparse/blueprint.js';
import { chooseRoute } from '../sparse/choose-route.js';
import type { SparseSettings } from '../sparse/options.js';
import { takeSnapshot } from '../sparse/snapshot.js';
import type { Survey } from '../sparse/survey.js';
import type { Description } from './description.js';
import { equationsOf, type Equations } from './equations.js';
import { restrictMatrix } from './galerkin.js';

export interface MeshSystem extends Equations {
  /** The pinned node of each singular part. */
  pins: number[];
  /** The node of each row. */
  unknowns: Uint32Array;
  /** With no unknowns, it is that of the one equation x = 0. */
  matrix: SquareMatrix;
}

const TRIVIAL: SquareMatrix = {
  diagonal: Float64Array.of(1),
  offsets: new Uint32Array(2),
  columns: new Uint32Array(),
  values: new Float64Array(),
};

export function systemOf(description: Description): MeshSystem {
  const equations = equationsOf(description);
  const { stiffness, free, parts } = equations;
  const { diagonal } = stiffness;
  // A pin holds best where k is largest.
  const pins = parts.map(({ nodes }) => nodes.reduce((best, node) => (diagonal[node] > diagonal[best] ? node : best)));
  const pinned = new Set(pins);
  const unknowns = free.filter((node) => !pinned.has(node));
  return { ...equations, pins, unknowns, matrix: unknowns.length > 0 ? restrictMatrix(stiffness, unknowns) : TRIVIAL };
}

export const haveSameMatrix = ({ matrix: a }: MeshSystem, { matrix: b }: MeshSystem) =>
  (['diagonal', 'offsets', 'columns', 'values'] as const).every(
    (key) => a[key].length === b[key].length && a[key].every((value, at) => value === b[key][at]),
  );

export function blueprintOf({ matrix, parts }: MeshSystem, settings: SparseSettings): Blueprint {
  const snapshot = takeSnapshot(toCsr(matrix), settings.precision);
  // Even where rounding hides all that ties a part down, it is not floating: a solution's constant matters.
  const survey: Survey = { snapshot, regular: () => snapshot.matrix, diffusive: true };
  // In f32, a shift would leave its rounding in the load.
  const widens = parts.length > 0 && settings.method === 'auto';
  return sparseBlueprint({ survey, settings }, function* (...given) {
    const route = yield* chooseRoute(...given);
    return { ...route, wide: route.wide || widens };
  });
}
