import type { Field, PoissonProblem } from '../discretisation/types.js';
import { assembleGrid } from '../grid/assemble.js';
import type { AssembledSystem } from '../matrix/assembled-system.js';
import { assembleMesh } from '../mesh/assemble.js';
import { isMeshProblem } from '../mesh/description.js';
import type { MeshField, MeshProblem } from '../mesh/types.js';
import { assemblePlate } from '../plate/assemble.js';
import { isPlateProblem } from '../plate/description.js';
import type { PlateProblem } from '../plate/types.js';

/**
 * Builds the system that a problem's solver solves. A row is the equation at a point, 1/h² or D/h⁴ included, times the
 * point's share of a cell: ½ for each Neumann, Robin, free or guided side that it lies on. That makes it symmetric.
 * A mesh's row is Galerkin's equation at a node that is not held, with ∫f·φ on the right.
 */
export function assemble(
  problem: PoissonProblem | PlateProblem | MeshProblem,
  rhs: Field | MeshField,
): AssembledSystem {
  if (isMeshProblem(problem)) return assembleMesh(problem, rhs);
  return isPlateProblem(problem) ? assemblePlate(problem, rhs as Field) : assembleGrid(problem, rhs as Field);
}
