// The kernels that pass over the spectrum. `lines` holds four lanes of eigenvalues, then four of weights, for each line.
import deflectShader from '../../shaders/plate/deflect-modes.wgsl';
import slopesShader from '../../shaders/plate/edge-slopes.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';

interface SlopeParams {
  pitch: number;
  shares: number;
  pairs: number[];
  firstLine: number[];
  step: number[];
}

interface DeflectParams {
  pitch: number;
  pairs: number[];
  rows: number;
  gain: number;
}

export const edgeSlopesKernel = defineKernel({
  shader: slopesShader,
  cpu: perPrecision(
    ({ add, mul, div }) =>
      ({ spectrum, lines, partials }: Buffers<'spectrum' | 'lines' | 'partials'>, params: SlopeParams) => {
        const { pitch, shares, pairs, firstLine, step } = params;
        partials.fill(0);
        for (let i = 0; i < pairs[1]; i++) {
          const pair = pairs[1] - 1 - i;
          const other = 8 * (firstLine[1] + pair);
          for (let line = 0, sum = 4 * (i % shares) * pairs[0]; line < pairs[0]; line++) {
            for (let lane = 0; lane < 4; lane++, sum++) {
              const load = spectrum[line * step[0] + pair * step[1] + (lane & 1) + (lane >> 1) * pitch];
              const eigenvalue = add(lines[8 * (firstLine[0] + line) + lane], lines[other + lane]);
              partials[sum] = add(partials[sum], div(mul(lines[other + 4 + lane], load), mul(eigenvalue, eigenvalue)));
            }
          }
        }
      },
  ),
});

export const deflectModesKernel = defineKernel({
  shader: deflectShader,
  updates: ['spectrum'],
  cpu: perPrecision(
    ({ add, sub, mul, div, round }) =>
      ({ spectrum, lines, moments }: Buffers<'spectrum' | 'lines' | 'moments'>, params: DeflectParams) => {
        const { pitch, pairs } = params;
        const gain = round(params.gain);
        for (let l = 0; l < 2 * pairs[1]; l++) {
          const row = pairs[0] + (l >> 1);
          for (let k = 0; k < 2 * pairs[0]; k++) {
            const column = k >> 1;
            const lane = (k & 1) + 2 * (l & 1);
            const fromRow = mul(lines[8 * column + 4 + lane], moments[4 * row + lane]);
            const fromEdges = add(fromRow, mul(lines[8 * row + 4 + lane], moments[4 * column + lane]));
            const load = sub(spectrum[k + l * pitch], fromEdges);
            const eigenvalue = add(lines[8 * column + lane], lines[8 * row + lane]);
            spectrum[k + l * pitch] = div(mul(gain, load), mul(eigenvalue, eigenvalue));
          }
        }
      },
  ),
});
