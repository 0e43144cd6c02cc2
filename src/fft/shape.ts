// The checked options of createFft, and the layout of its arrays.
import { bytesPerValue, padToFour, type Backend } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { checkChoice, checkOptions, checkWholeNumber, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { checkPrecision, type Precision } from '../base/precision.js';
import { planTransform } from './plan.js';
import { radicesFor } from './radices.js';
import type { Sweep } from './sweep.js';
import { symmetryOf, type FftKind } from './symmetry.js';
import type { FftOptions } from './types.js';

export interface Shape {
  size: number[];
  batch: number;
  kind: FftKind;
  precision: Precision;
}

const KINDS = ['complex', 'real', 'dct1', 'dct2', 'dct3', 'dct4', 'dst1', 'dst2', 'dst3', 'dst4'] as const;

const product = (factors: number[]) => factors.reduce((a, b) => a * b, 1);

export function checkShape(options: FftOptions): Shape {
  checkOptions('createFft', options, ['size', 'batch', 'kind', 'precision']);
  const { size, batch = 1, kind = 'complex' } = options;
  checkChoice('kind', kind, KINDS);
  if (!isArrayLike(size) || !(size.length >= 1 && size.length <= 3)) {
    throw invalidInput(`size must be an array of 1 to 3 lengths, such as [1024], but is ${show(size)}.`);
  }
  const [least, which] = kind === 'dct1' ? [2, ' of a DCT-1'] : [1, ''];
  return {
    size: Array.from(size, (length, axis) => checkWholeNumber(`size[${axis}]${which}`, length, least)),
    batch: checkWholeNumber('batch', batch, 1),
    kind,
    precision: checkPrecision(options.precision),
  };
}

/** The extent of the signal or the spectrum along each axis, and the real values in each of its elements. */
function layoutOf({ size, kind }: Shape, spectrum: boolean): [extents: number[], parts: number] {
  if (kind === 'real' && spectrum) return [[Math.floor(size[0] / 2) + 1, ...size.slice(1)], 2];
  return [size, kind === 'complex' ? 2 : 1];
}

/** The real values of the signal or the spectrum, in all batches. */
export function lengthOf(shape: Shape, spectrum: boolean): number {
  const [extents, parts] = layoutOf(shape, spectrum);
  return product(extents) * parts * shape.batch;
}

export function describeLayout(shape: Shape, spectrum: boolean): string {
  const [extents, parts] = layoutOf(shape, spectrum);
  const batches = shape.batch > 1 ? `${shape.batch} batches of ` : '';
  return `${batches}${extents.join(' × ')} ${parts > 1 ? 'complex values as interleaved re, im' : 'real values'}`;
}

const kindAlong = ({ kind }: Shape, axis: number) => (kind === 'real' && axis ? 'complex' : kind);

/** The first sweep reads the input and the last writes the output; any between them is in place. */
export function sweepsOf(shape: Shape, inverse: boolean): Sweep[] {
  const { size } = shape;
  const axes = [...size.keys()];
  return (inverse ? axes.reverse() : axes).map((axis, position) => {
    const [source, target] = [inverse, !inverse].map((spectrum) => {
      const [extents, parts] = layoutOf(shape, spectrum || axis > 0);
      const inner = product(extents.slice(0, axis));
      return { offset: 0, inner, innerStride: parts, outerStride: parts * inner * extents[axis], step: parts * inner };
    });
    const linesInBatch = source.inner * product(size.slice(axis + 1));
    return {
      kind: kindAlong(shape, axis),
      length: size[axis],
      inverse,
      count: linesInBatch * shape.batch,
      // Lines of different batches never pair up, so that no batch touches another.
      source,
      target,
      inPlace: [position === 1 && size.length === 3],
      paired: linesInBatch % 2 === 0,
    };
  });
}

/** The largest buffer is the spectrum, or the tables or scratch of a long line. */
export function checkFits(backend: Backend, shape: Shape): void {
  const { size, batch, precision } = shape;
  const bytesOf = (values: number) => padToFour(values) * bytesPerValue(precision);
  checkCapacity(backend, batch > 1 ? [...size, batch] : size, (extents) => {
    const trial = { ...shape, size: extents.slice(0, size.length), batch: extents[size.length] ?? 1 };
    const dataBytes = bytesOf(lengthOf(trial, true));
    if (dataBytes > backend.maxVectorBytes) return dataBytes;
    const plans = trial.size.flatMap((length, axis) =>
      [false, true].map((inverse) =>
        planTransform(symmetryOf(kindAlong(shape, axis), length, inverse), radicesFor(backend, precision)),
      ),
    );
    return Math.max(dataBytes, ...plans.map(({ size, table }) => bytesOf(2 * Math.max(size, table.length))));
  });
}
