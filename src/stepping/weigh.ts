import type { Vector } from '../backend/backend.js';
import { sampleAt, type Samples } from '../discretisation/field.js';
import { flat } from '../vectors/flat.js';
import { weighKernel } from './kernels.js';
import type { Parts } from './scheme.js';

export const mapSamples = (samples: Samples, map: (value: number) => number): Samples =>
  typeof samples === 'number' ? map(samples) : samples.map(map);

/** In f32, a vector for what the rounding of the state drops. Without it, a change below that rounding never adds up. */
export const remainderOf = ({ scope, precision, operator }: Parts): Vector[] =>
  precision === 'f32' ? [scope.vector(precision, operator.length, 'remainder of the state')] : [];

/** sum += factor·term, times or divided by w. A `factor` that varies is in the caller's layout. */
export function prepareWeigh(
  { scope, precision, layout, weights, operator: { length } }: Parts,
  factor: Samples,
  w: 'times' | 'divided',
  lost?: Vector,
): (term: Vector, sum: Vector) => void {
  const { size, pitch, rowScale } = layout;
  let field: Vector | undefined;
  if (typeof factor !== 'number' || weights) {
    const padded = new Float64Array(length);
    for (let row = 0; row < size[1] * size[2]; row++) {
      for (let i = 0; i < size[0]; i++) padded[pitch * row + i] = sampleAt(factor, size[0] * row + i);
    }
    weights?.forEach((weight, at) => (padded[at] *= weight && (w === 'times' ? weight : 1 / weight)));
    field = scope.upload(precision, padded);
  }
  const launch = scope.kernel(weighKernel, precision, {
    ...flat(scope, length),
    factor: field ? 0 : (factor as number),
    FIELD: !!field,
    SCALED: !!rowScale,
    DIVIDES: w === 'divided' && !!rowScale,
    CARRIES: !!lost,
  });
  return (term, sum) => launch({ rowScale, field, term, sum, lost });
}
