// Kernels that move or add whole vectors.
import accumulateShader from '../../shaders/vectors/accumulate.wgsl';
import convertShader from '../../shaders/vectors/convert.wgsl';
import roundShader from '../../shaders/vectors/round.wgsl';
import copyShader from '../../shaders/vectors/copy.wgsl';
import type { Scope, Vector } from '../backend/backend.js';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';
import type { Lane } from './lane.js';
import type { Precision } from '../base/precision.js';
import { flat, STEP, type Flat } from './flat.js';

const copyKernel = defineKernel({
  shader: copyShader,
  cpu:
    () =>
    ({ source, destination }: Buffers<'source' | 'destination'>, { groups, CLEAR }: Flat & { CLEAR: boolean }) =>
      CLEAR ? destination.fill(0, 0, 4 * groups) : destination.set(source.subarray(0, 4 * groups)),
});

export const prepareCopy = (scope: Scope, precision: Precision, length: number) =>
  scope.kernel(copyKernel, precision, { ...flat(scope, length), CLEAR: false });

export function prepareClear(scope: Scope, precision: Precision, length: number): (vector: Vector) => void {
  const launch = scope.kernel(copyKernel, precision, { ...flat(scope, length), CLEAR: true });
  return (destination) => launch({ destination });
}

const convertKernel = defineKernel({
  shader: convertShader,
  cpu:
    () =>
    ({ wide, narrow }: Buffers<'wide' | 'narrow'>, { WIDEN }: { WIDEN: boolean }) =>
      WIDEN ? wide.set(narrow) : narrow.set(wide),
});

/** Between a df64 vector and an f32 one. */
export const prepareConvert = (scope: Scope, length: number, to: 'wide' | 'narrow') =>
  scope.kernel(convertKernel, 'df64', { ...flat(scope, length), WIDEN: to === 'wide' });

const roundKernel = defineKernel({
  shader: roundShader,
  updates: ['x'],
  cpu:
    () =>
    ({ x }: Buffers<'x'>, { groups }: Flat) => {
      for (let i = 0; i < 4 * groups; i++) x[i] = Math.fround(x[i]);
    },
});

/** Rounds a wider vector's values to f32, in place. */
export const prepareRound = (scope: Scope, precision: Precision, length: number) =>
  scope.kernel(roundKernel, precision, flat(scope, length));

/** x += e over the first `length` values, raising peaks[STEP]. */
export const accumulateLoop = perPrecision(({ add }) => (x: Data, e: Data, peaks: Data, length: number) => {
  let step = +peaks[STEP];
  for (let i = 0, end = length | 0; i < end; i++) {
    const change = e[i];
    x[i] = add(x[i], change);
    if (Math.abs(change) > step) step = Math.abs(change);
  }
  peaks[STEP] = step;
});

export const accumulateKernel = defineKernel<
  'wide' | 'narrow' | 'x' | 'peaks',
  Flat & { NARROW: boolean; REPLACE: boolean }
>({
  shader: accumulateShader,
  updates: ['x'],
  cpu:
    (precision) =>
    ({ wide, narrow, x, peaks }, { groups, REPLACE }) =>
      accumulateLoop(precision)(REPLACE ? x.fill(0) : x, narrow ?? wide, peaks, 4 * groups),
});

/** lane.x += e, or lane.x = e with `replace`, raising peaks[STEP]. `format` is that of e. */
export function prepareAccumulate(
  scope: Scope,
  precision: Precision,
  length: number,
  format: Precision,
  replace = false,
): (e: Vector, lane: Pick<Lane, 'x' | 'peaks'>) => void {
  const NARROW = format !== precision;
  const launch = scope.kernel(accumulateKernel, precision, { ...flat(scope, length), NARROW, REPLACE: replace });
  return (e, { x, peaks }) => launch({ [NARROW ? 'narrow' : 'wide']: e, x, peaks });
}
