import { unsupported } from '../errors.js';
export function assemble(): never {
  throw unsupported('assemble is not available yet.');
}
