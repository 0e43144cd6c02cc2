import { unsupported } from '../../errors.js';
export function readMatrixMarket(): never {
  throw unsupported('Matrix Market is not available yet.');
}
