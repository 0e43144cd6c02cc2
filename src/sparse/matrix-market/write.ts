import { unsupported } from '../../errors.js';
export function writeMatrixMarket(): never {
  throw unsupported('Matrix Market is not available yet.');
}
