// A mesh problem for those who solve it otherwise: as one sparse system, and as the pencil of its modes.
import type { AssembledSystem } from '../matrix/assembled-system.js';
import { toCsr } from '../matrix/csr-matrix.js';
import { describeMesh } from './description.js';
import { equationsOf, rightHandSide, spread } from './equations.js';
import { POSITIVE, sampleDensity } from './fields.js';
import { loadVector, massMatrix } from './galerkin.js';
import { restrictMatrix } from './sum-elements.js';
import type { MeshProblem } from './types.js';

export function assembleMesh(problem: MeshProblem, rhs: unknown): AssembledSystem {
  const equations = equationsOf(describeMesh(problem));
  const { space, stiffness, free } = equations;
  const load = loadVector(space, sampleDensity(space, 'rhs', rhs));
  return { matrix: toCsr(restrictMatrix(stiffness, free)), rhs: rightHandSide(equations, load, free).b, indices: free };
}

/** K·u = λ·M·u with the consistent mass, so that uᵀ·M·u = ∫density·u². Each singular part has one λ = 0. */
export function meshPencil(problem: MeshProblem, density: unknown = 1) {
  const equations = equationsOf(describeMesh(problem));
  const { space, stiffness, free, parts } = equations;
  return {
    stiffness: restrictMatrix(stiffness, free),
    mass: restrictMatrix(massMatrix(space, sampleDensity(space, 'density', density, POSITIVE)), free),
    expand: (x: Float64Array) => spread(equations, x, free),
    zeros: parts.length,
  };
}
