// The kernels that move a stepper's state.
import absorbShader from '../../shaders/stepping/absorb.wgsl';
import gatherShader from '../../shaders/stepping/gather.wgsl';
import reduceLinesShader from '../../shaders/stepping/reduce-lines.wgsl';
import weighShader from '../../shaders/stepping/weigh.wgsl';
import { padToFour } from '../backend/backend.js';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { forEachRow, type DenseParams } from '../solver/transfer-kernels.js';
import { HALT, STATE } from '../stopping/state.js';
import { rowScaleAt, type Flat } from '../vectors/flat.js';

type GatherBuffers = Buffers<'rowScale' | 'dense' | 'lift' | 'scaling' | 'padded' | 'gate' | 'shares'>;

export const gatherKernel = defineKernel({
  shader: gatherShader,
  cpu: perPrecision(
    ({ add, mul }) =>
      (
        { rowScale, dense, lift, scaling, padded, gate, shares }: GatherBuffers,
        p: DenseParams & { LOAD: boolean; WEIGHTED: boolean; WORDS: number },
      ) => {
        const power = p.LOAD ? 2 ** scaling[1] : 1;
        padded.fill(0);
        forEachRow(p, (first, from, count) => {
          for (let i = 0, at = first; i < count; i++, at++) {
            const scale = rowScale ? rowScaleAt(rowScale, at) : 1;
            if (scale === 0) continue;
            let value = p.LOAD ? mul(scaling[0], dense[from + i] * power) / scale : dense[from + i];
            if (p.WEIGHTED) value = mul(value, shares[at]);
            padded[at] = p.LOAD ? add(value, lift[at]) : value;
            if (!Number.isFinite(padded[at])) gate[STATE.halted] = HALT.notFinite;
          }
        });
      },
  ),
});

type WeighParams = Flat & { factor: number; FIELD: boolean; SCALED: boolean; DIVIDES: boolean; CARRIES: boolean };

export const weighKernel = defineKernel({
  shader: weighShader,
  updates: ['sum', 'lost'],
  cpu: perPrecision(
    ({ add, mul, round }) =>
      (
        { rowScale, field, term, sum, lost }: Buffers<'rowScale' | 'field' | 'term' | 'sum' | 'lost'>,
        p: WeighParams,
      ) => {
        const factor = round(p.factor);
        for (let at = 0; at < 4 * p.groups; at++) {
          const scale = rowScale ? rowScaleAt(rowScale, at) : 1;
          const value = mul(field ? field[at] : factor, term[at]);
          if (!scale) continue;
          const before = sum[at];
          let change = p.DIVIDES ? value * scale : value / scale;
          if (lost) change = add(change, lost[at]);
          sum[at] = add(before, change);
          if (lost) lost[at] = add(change, -add(sum[at], -before));
        }
      },
  ),
});

type AbsorbParams = Flat & { keep: number; gain: number; WAVE: boolean; CARRIES: boolean };

export const absorbKernel = defineKernel({
  shader: absorbShader,
  updates: ['u', 'q', 'lost'],
  cpu: perPrecision(
    ({ add, mul, round }) =>
      ({ state, x, guess, u, q, lost }: Buffers<'state' | 'x' | 'guess' | 'u' | 'q' | 'lost'>, p: AbsorbParams) => {
        const halted = state[STATE.halted];
        if (halted === HALT.diverged || halted === HALT.notFinite) return;
        const scale = halted === HALT.zeroRhs ? 0 : 2 ** state[STATE.exponent];
        const [keep, gain] = [round(p.keep), round(p.gain)];
        for (let at = 0; at < 4 * p.groups; at++) {
          guess[at] = round(x[at] * scale);
          let change = mul(gain, guess[at]);
          if (q) q[at] = change = add(q[at], change);
          const kept = mul(keep, u[at]);
          if (lost) change = add(change, lost[at]);
          u[at] = add(kept, change);
          if (lost) lost[at] = add(change, -add(u[at], -kept));
        }
      },
  ),
});

type LineParams = Flat & { rowGroups: number; count: number; stride: number; ALONG_X: boolean };

export const reduceLinesKernel = defineKernel({
  shader: reduceLinesShader,
  cpu: perPrecision(({ add, mul }) => ({ weights, x, next }: Buffers<'weights' | 'x' | 'next'>, p: LineParams) => {
    const { count, stride, ALONG_X } = p;
    const [pitch, padded] = [4 * p.rowGroups, padToFour(count)];
    const step = ALONG_X ? 1 : pitch;
    for (let row = 0; row < p.groups / p.rowGroups; row++) {
      for (let column = 0, at = pitch * row; column < (ALONG_X ? count : pitch); column++, at++) {
        const i = ALONG_X ? column : row;
        const below = mul(weights[i], x[at + step * (i < stride ? count - stride : -stride)]);
        const above = mul(weights[i + 2 * padded], x[at + step * (i + stride < count ? stride : stride - count)]);
        next[at] = add(mul(weights[i + padded], x[at]), add(below, above));
      }
    }
  }),
});
