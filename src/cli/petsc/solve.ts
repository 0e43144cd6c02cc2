import { unsupported } from '../../base/errors.js';
import type { Job, Outcome } from '../engine.js';

export const solveWithPetsc: (job: Job, settings: object) => Promise<Outcome> = () =>
  Promise.reject(unsupported('This build has no PETSc engine. Leave out --engine.'));
