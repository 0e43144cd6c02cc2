// The host's view of shaders/stopping/known.wgsl.
import text from '../../shaders/stopping/known.wgsl?text';
import { offsetsOf } from '../backend/gpu/reflect.js';
import type { EstimateParams } from './estimate.js';

const NAMES = Object.keys(offsetsOf(text)) as (keyof EstimateParams)[];

export const encodeKnown = (params: Partial<EstimateParams>) => NAMES.map((name) => Number(params[name]));

export function decodeKnown(data: ArrayLike<number>): Partial<EstimateParams> {
  const known = Object.fromEntries(NAMES.map((name, at) => [name, data[at]]));
  return { ...known, trusted: known.trusted !== 0, even: known.even !== 0 };
}
