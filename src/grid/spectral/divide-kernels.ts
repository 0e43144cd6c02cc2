import shader from '../../../shaders/grid/spectral/divide.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { flat } from '../../vectors/flat.js';
import type { Precision } from '../../base/precision.js';
import { boxAxes, type BoxGrid, type Sides } from './box-axes.js';

/** The operator (Σ conductance·(−δ²) + reaction)^power / gain. */
export interface ModalOperator {
  conductance: readonly number[];
  reaction?: number;
  power?: 1 | 2;
  gain?: number;
  /** Dirichlet by default. */
  sides?: Sides;
  /** The eigenvalue of a constant, where that is a mode: the reaction by default. With 0, the mode is dropped. */
  constantMode?: number;
}

interface Params {
  pitch: number;
  groups: number;
  span: number;
  reaction: number;
  constantMode: number;
  gain: number;
  SQUARED: boolean;
}

/** In place of an eigenvalue: it makes any sum of them negative. */
const NO_MODE = -1e30;

const divideKernel = defineKernel({
  shader,
  updates: ['modes'],
  cpu: perPrecision(
    ({ add, mul, div, round }) =>
      ({ modes, alongX, acrossX }: Buffers<'modes' | 'alongX' | 'acrossX'>, params: Params) => {
        const { SQUARED } = params;
        const pitch = params.pitch | 0,
          end = (4 * params.groups) | 0;
        const reaction = +round(params.reaction),
          constantMode = +round(params.constantMode),
          gain = +round(params.gain);
        for (let row = 0, at = 0; at < end; row++) {
          const across = acrossX[row];
          for (let i = 0; i < pitch; i++, at++) {
            const sum = add(alongX[i], across);
            const eigenvalue = sum === 0 ? constantMode : add(sum, reaction);
            const quotient = div(mul(modes[at], gain), eigenvalue);
            modes[at] = eigenvalue > 0 ? (SQUARED ? div(quotient, eigenvalue) : quotient) : 0;
          }
        }
      },
  ),
});

/** Applies the operator's inverse to a transformed vector in the padded layout, in place. */
export function createModeDivision(
  scope: Scope,
  grid: BoxGrid,
  precision: Precision,
  { conductance, reaction = 0, power = 1, gain = 1, sides, constantMode = reaction }: ModalOperator,
): (modes: Vector) => void {
  const { pitch, size } = grid;
  const [x, y, z] = boxAxes(grid, sides).map(({ first, count, eigenvalue }, axis) =>
    new Float64Array(axis ? size[axis] : pitch).map((_, i) =>
      i < first || i >= first + count ? NO_MODE : (conductance[axis] ?? 0) * eigenvalue(i - first),
    ),
  );
  const alongX = scope.upload(precision, x);
  const rows = new Float64Array(y.length * z.length).map((_, row) => y[row % y.length] + z[Math.floor(row / y.length)]);
  const acrossX = scope.upload(precision, rows);
  const params = { ...flat(scope, grid.length), pitch, reaction, constantMode, gain, SQUARED: power === 2 };
  const divide = scope.kernel(divideKernel, precision, params);
  return (modes) => divide({ modes, alongX, acrossX });
}
