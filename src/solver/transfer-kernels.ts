// Kernels between the caller's dense data and a lane's scaled, padded vectors.
import beginShader from '../../shaders/solver/begin.wgsl';
import dropGuessShader from '../../shaders/solver/drop-guess.wgsl';
import fetchShader from '../../shaders/solver/fetch.wgsl';
import loadShader from '../../shaders/solver/load.wgsl';
import requestText from '../../shaders/solver/request.wgsl?text';
import scatterShader from '../../shaders/solver/scatter.wgsl';
import storeShader from '../../shaders/solver/store.wgsl';
import { offsetsOf } from '../backend/gpu/reflect.js';
import { anyPrecision, defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { exponentOf, NO_EXPONENT, timesPowerOfTwo } from '../base/precision.js';
import { HALT, STATE, UNKNOWN } from '../stopping/state.js';
import type { Triple } from '../base/arrays.js';
import { rowScaleAt, type Flat } from '../vectors/flat.js';

/** See shaders/solver/request.wgsl. */
export type Request = Record<
  | 'rhsExponent'
  | 'guessExponent'
  | 'hasGuess'
  | 'encoded'
  | 'rtol'
  | 'atolMantissa'
  | 'atolExponent'
  | 'settles'
  | 'goal'
  | 'liftExponent'
  | 'rhsWords'
  | 'guessWords',
  number
>;

export const REQUEST = offsetsOf<keyof Request>(requestText);

export const REQUEST_SLOTS = Object.keys(REQUEST).length;

export const encodeRequest = (request: Request) => Object.keys(REQUEST).map((name) => request[name as keyof Request]);

export const PEAK_SLOTS = 5;
const RHS_PEAK = 2;
const GUESS_PEAK = 3;

export interface DenseParams {
  size: Triple;
  margin: Triple;
  rowGroups: number;
  factor: number;
  rows: number;
  again: boolean;
  SCALED: boolean;
}

/** Calls `visit` for each row that the margins leave, with its unknowns' range in both layouts. */
export function forEachRow(
  { size, margin, rowGroups }: DenseParams,
  visit: (padded: number, dense: number, count: number) => void,
) {
  for (let k = margin[2]; k < size[2] - margin[2]; k++) {
    for (let j = margin[1]; j < size[1] - margin[1]; j++) {
      const row = j + size[1] * k;
      visit(4 * rowGroups * row + margin[0], size[0] * row + margin[0], size[0] - 2 * margin[0]);
    }
  }
}

export const beginKernel = defineKernel<'request' | 'peaks' | 'state', { slack: number }>({
  shader: beginShader,
  cpu:
    () =>
    ({ request, peaks, state }, { slack }) => {
      const exponentOrNone = (peak: number, offset: number) => (peak ? exponentOf(peak) + offset : NO_EXPONENT);
      const first = request[REQUEST.rhsExponent];
      const rhs = Math.max(exponentOrNone(peaks[RHS_PEAK], first), request[REQUEST.liftExponent]);
      const guess = exponentOrNone(request[REQUEST.hasGuess] && peaks[GUESS_PEAK], request[REQUEST.guessExponent]);
      const hasGuess = guess > NO_EXPONENT && (rhs === NO_EXPONENT || guess - rhs <= 80);
      let ideal = hasGuess ? Math.max(rhs, guess - 40) : rhs;
      if (rhs === NO_EXPONENT) ideal = hasGuess ? guess : first;
      const tiny = rhs > NO_EXPONENT && first - rhs > slack;
      const reloads =
        tiny || Math.abs(ideal - first) > slack || guess - first > 40 || (guess > NO_EXPONENT && !hasGuess);
      const exponent = reloads ? ideal : first;
      const atolPower = Math.max(-126, Math.min(request[REQUEST.atolExponent] - exponent, 120));
      state.fill(0);
      state[STATE.normScale] = 2 ** (exponent - ideal);
      state[STATE.exponent] = exponent;
      state[STATE.reloads] = Number(reloads);
      state[STATE.hasGuess] = Number(hasGuess);
      state[STATE.mayDropGuess] = request[REQUEST.encoded];
      state[STATE.rtol] = request[REQUEST.rtol];
      state[STATE.tolerance] = request[REQUEST.atolMantissa] * 2 ** atolPower;
      state[STATE.settles] = request[REQUEST.settles];
      state[STATE.goal] = request[REQUEST.goal];
      state[STATE.sourcePeak] = timesPowerOfTwo(peaks[RHS_PEAK], first - exponent);
      state[STATE.bias] = request[REQUEST.encoded] ? 0 : UNKNOWN;
      state[STATE.correction] = state[STATE.sensitivity] = UNKNOWN;
      peaks.fill(0);
    },
});

/** An input's scale, held where f64 can represent it: only an input of zeros needs more. */
const powerOfTwo = (power: number) => 2 ** Math.min(power, 1000);

type LoadBuffers = Buffers<'rowScale' | 'request' | 'state' | 'rhs' | 'guess' | 'b' | 'x' | 'peaks' | 'partials'>;

/** The twin meets only finite values: the host has checked every array. */
export const loadKernel = defineKernel({
  shader: loadShader,
  cpu: perPrecision(
    ({ mul, round }) =>
      ({ rowScale, request, state, rhs, guess, b, x, peaks, partials }: LoadBuffers, params: DenseParams) => {
        const { again } = params;
        if (again && !state[STATE.reloads]) return;
        const factor = round(params.factor);
        const exponent = again ? state[STATE.exponent] : request[REQUEST.rhsExponent];
        const rhsScale = powerOfTwo(request[REQUEST.rhsExponent] - exponent);
        const guessScale = powerOfTwo(request[REQUEST.guessExponent] - exponent);
        const hasGuess = again ? state[STATE.hasGuess] : request[REQUEST.hasGuess];
        b.fill(0);
        x.fill(0);
        let squares = 0;
        forEachRow(params, (padded, dense, count) => {
          let rhsPeak = peaks[RHS_PEAK];
          let guessPeak = peaks[GUESS_PEAK];
          let sum = 0;
          for (let i = 0; i < count; i++) {
            const scale = rowScale ? rowScaleAt(rowScale, padded + i) : 1;
            if (scale === 0) continue;
            const f = mul(factor, rhs[dense + i] * rhsScale);
            b[padded + i] = scale === 1 ? f : f / scale;
            sum += f * f;
            if (Math.abs(rhs[dense + i]) > rhsPeak) rhsPeak = Math.abs(rhs[dense + i]);
            if (!hasGuess) continue;
            x[padded + i] = guess[dense + i] * guessScale;
            if (Math.abs(guess[dense + i]) > guessPeak) guessPeak = Math.abs(guess[dense + i]);
          }
          if (!again) peaks.set([rhsPeak, guessPeak], RHS_PEAK);
          squares += sum;
        });
        partials[0] = squares;
      },
  ),
});

export const storeKernel = defineKernel({
  shader: storeShader,
  cpu:
    () =>
    ({ state, x, output }: Buffers<'state' | 'x' | 'output'>, params: DenseParams & { NARROW: boolean }) => {
      if (state[STATE.halted] === HALT.zeroRhs) return output.fill(0);
      forEachRow({ ...params, margin: [0, 0, 0] }, (padded, dense, count) =>
        output.set(x.subarray(padded, padded + count), dense),
      );
      const power = state[STATE.exponent] * params.factor;
      if (power === 0 && state[STATE.halted] !== HALT.diverged) return;
      output.forEach((value, i) => (output[i] = Number.isFinite(value) ? timesPowerOfTwo(value, power) : 0));
    },
});

/** A scatter's list begins with its count and its exponent. */
export const LIST_HEAD = 2;

export const scatterKernel = defineKernel({
  shader: scatterShader,
  bytesPerThread: 16,
  cpu: anyPrecision(
    ({ add }) =>
      (
        { state, list, values, destination }: Buffers<'state' | 'list' | 'values' | 'destination'>,
        { adds }: { adds: boolean },
      ) => {
        const scale = powerOfTwo((list[1] | 0) - (adds ? state[STATE.exponent] : 0));
        for (let i = 0; i < list[0]; i++) {
          const at = list[LIST_HEAD + i];
          destination[at] = add(adds ? destination[at] : 0, values[i] * scale);
        }
      },
  ),
});

export const dropGuessKernel = defineKernel<'state' | 'x', Flat>({
  shader: dropGuessShader,
  cpu:
    () =>
    ({ state, x }, { groups }) =>
      void (state[STATE.hasGuess] || x.fill(0, 0, 4 * groups)),
});

export const fetchKernel = defineKernel({
  shader: fetchShader,
  cpu:
    () =>
    ({ source, destination }: Buffers<'source' | 'destination'>, { threads }: { threads: number }) =>
      destination.set(source.subarray(0, threads)),
});
