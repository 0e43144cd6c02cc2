// The regular sparse system that stands for a mesh problem. Each singular part is pinned to 0 at one node, whose
// equation then follows from the others', since the part's load is balanced. So every sparse method applies.
import { finishSteps } from '../base/steps.js';
import { cuthillMcKee } from '../direct/ordering/cuthill-mckee.js';
import { graphOf } from '../direct/ordering/graph.js';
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
import type { Space } from './space.js';
import { restrictMatrix } from './sum-elements.js';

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

/** With `reorders`, neighbours get rows near each other, which a mesher's numbers do not. Multigrid needs that. */
export function systemOf(description: Description, reorders = false): MeshSystem {
  const equations = equationsOf(description);
  const { stiffness, free, parts } = equations;
  const { diagonal } = stiffness;
  // A pin holds best where k is largest.
  const pins = parts.map(({ nodes }) => nodes.reduce((best, node) => (diagonal[node] > diagonal[best] ? node : best)));
  const pinned = new Set(pins);
  const isFree = new Uint8Array(diagonal.length);
  for (const node of free) isFree[node] = 1;
  const order = reorders ? new Uint32Array(finishSteps(cuthillMcKee(graphOf(stiffness)))) : free;
  const unknowns = order.filter((node) => isFree[node] && !pinned.has(node));
  return { ...equations, pins, unknowns, matrix: unknowns.length > 0 ? restrictMatrix(stiffness, unknowns) : TRIVIAL };
}

export const haveSameMatrix = ({ matrix: a }: MeshSystem, { matrix: b }: MeshSystem) =>
  (['diagonal', 'offsets', 'columns', 'values'] as const).every(
    (key) => a[key].length === b[key].length && a[key].every((value, at) => value === b[key][at]),
  );

/** From an angle of 150°, a triangle's equations no longer look like diffusion, and multigrid slows. */
const FLAT_COTANGENT = -Math.sqrt(3);
/** CG makes up for a few such triangles. */
const FEW = 0.05;

function isDistorted({ mesh: { points, triangles }, areas }: Space): boolean {
  let flat = 0;
  for (let at = 0; at < triangles.length; at++) {
    const [first, own] = [at - (at % 3), 2 * triangles[at]];
    const [next, last] = [2 * triangles[first + ((at + 1) % 3)], 2 * triangles[first + ((at + 2) % 3)]];
    let dot = 0;
    for (let axis = 0; axis < 2; axis++) {
      dot += (points[next + axis] - points[own + axis]) * (points[last + axis] - points[own + axis]);
    }
    if (dot < FLAT_COTANGENT * Math.abs(2 * areas[first / 3])) flat++;
  }
  return flat > FEW * areas.length;
}

export function blueprintOf({ space, matrix, parts }: MeshSystem, settings: SparseSettings): Blueprint {
  const snapshot = takeSnapshot(toCsr(matrix), settings.precision);
  // Even where rounding hides all that ties a part down, it is not floating: a solution's constant matters.
  const survey: Survey = {
    snapshot,
    regular: () => snapshot.matrix,
    elements: isDistorted(space) ? 'flat' : 'shapely',
  };
  // In f32, a shift would leave its rounding in the load.
  const widens = parts.length > 0 && (settings.method === 'auto' || settings.method === 'direct');
  return sparseBlueprint({ survey, settings }, function* (...given) {
    const route = yield* chooseRoute(...given);
    return { ...route, wide: route.wide || widens };
  });
}
