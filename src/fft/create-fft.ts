import { unsupported } from '../errors.js';
export function createFft(): never {
  throw unsupported('Transforms are not available yet.');
}
