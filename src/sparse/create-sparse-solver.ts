import { unsupported } from '../errors.js';
export function createSparseSolver(): never {
  throw unsupported('Sparse solvers are not available yet.');
}
