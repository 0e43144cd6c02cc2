import { unsupported } from '../errors.js';
export function createPlateSolver(): never {
  throw unsupported('Plates are not available yet.');
}
