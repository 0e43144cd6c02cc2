// A mesh problem, checked and independent of the caller's arrays and functions.
import { checkOptions } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { describeBoundary, type Boundary } from './boundary.js';
import { NOT_NEGATIVE, POSITIVE, sampleDensity, type Density } from './fields.js';
import { createSpace, type Space } from './space.js';
import type { MeshChanges, MeshProblem } from './types.js';

export interface Description {
  space: Space;
  coefficient: Density;
  reaction: Density;
  boundary: Boundary;
}

const CHANGEABLE = ['coefficient', 'reaction', 'boundary'];

export const isMeshProblem = (problem: unknown): problem is MeshProblem =>
  typeof problem === 'object' && problem !== null && 'mesh' in problem;

const coefficientOf = (space: Space, field: unknown = 1) => sampleDensity(space, 'coefficient', field, POSITIVE);
const reactionOf = (space: Space, field: unknown = 0) => sampleDensity(space, 'reaction', field, NOT_NEGATIVE);

export function describeMesh(problem: MeshProblem): Description {
  checkOptions('problem', problem, ['mesh', 'order', ...CHANGEABLE]);
  const space = createSpace(problem.mesh, problem.order);
  return {
    space,
    coefficient: coefficientOf(space, problem.coefficient),
    reaction: reactionOf(space, problem.reaction),
    boundary: describeBoundary(space, problem.boundary),
  };
}

/** The parts of a description that `changes` replace. */
export function describeChanges(space: Space, changes: MeshChanges): Partial<Description> {
  if (isMeshProblem(changes) || Object.hasOwn(changes ?? {}, 'order')) {
    throw invalidInput('update cannot change the mesh or the order. Create a new solver.');
  }
  checkOptions('update', changes, CHANGEABLE);
  return {
    ...('coefficient' in changes && { coefficient: coefficientOf(space, changes.coefficient) }),
    ...('reaction' in changes && { reaction: reactionOf(space, changes.reaction) }),
    ...('boundary' in changes && { boundary: describeBoundary(space, changes.boundary) }),
  };
}
