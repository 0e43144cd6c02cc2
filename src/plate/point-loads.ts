import { unsupported } from '../errors.js';
export function pointLoads(): never {
  throw unsupported('Point loads are not available yet.');
}
