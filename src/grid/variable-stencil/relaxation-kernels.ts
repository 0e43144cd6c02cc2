// A point's colour is 2·(the parity of i + j + k) + (the parity of the number of seams it lies on). A seam is the last
// index of an odd periodic axis, where red meets red. So no two neighbours share a colour, and even goes first.
import shader from '../../../shaders/grid/variable-stencil/relax.wgsl';
import type { Launch } from '../../backend/backend.js';
import { RUN } from '../../backend/cpu/pairwise-sum.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import type { Sweep } from '../../methods/operator.js';
import { marchTwin, type March, type StencilName, type StencilPass } from './march.js';

type RelaxParams = March & { COLOURED: boolean; colour: number; seams: number[]; omega: number };

const NO_SEAM = -1;

const relaxKernel = defineKernel({
  shader,
  cpu: perPrecision(
    ({ precision, round, add, sub, mul, div }) =>
      (buffers: Buffers<StencilName | 'b' | 'next'>, params: RelaxParams) => {
        const { x, b, next } = buffers;
        const { FROM_ZERO, COLOURED, colour, seams } = params;
        const omega = round(params.omega);
        const [applied, diagonal] = [new Float64Array(RUN), new Float64Array(RUN)];
        const wanted = FROM_ZERO ? { diagonal } : { applied, diagonal };
        marchTwin(precision)(buffers, params, wanted, (start, count, first, j, k) => {
          const rowSeams = Number(j === seams[1]) ^ Number(k === seams[2]);
          for (let n = 0, i = first; n < count; n++, i++) {
            let value = FROM_ZERO ? 0 : x[start + n];
            if (!(diagonal[n] > 0)) value = 0;
            else if (!COLOURED || colour === 2 * ((i + j + k) & 1) + (rowSeams ^ Number(i === seams[0]))) {
              value = add(value, mul(omega, div(sub(b[start + n], applied[n]), diagonal[n])));
            }
            next[start + n] = value;
          }
        });
      },
  ),
});

function prepareRelax(pass: StencilPass, params: Omit<RelaxParams, keyof March> & Partial<March>) {
  const launch = pass.scope.kernel(relaxKernel, pass.precision, { ...pass.march, ...params });
  const relax: Launch<'b' | 'x' | 'next'> = ({ b, x, next }) =>
    launch({ ...pass.stencil, b, x: params.FROM_ZERO ? undefined : x, next });
  return relax;
}

export const prepareJacobi = (pass: StencilPass, omega: number, fromZero: boolean) =>
  prepareRelax(pass, { FROM_ZERO: fromZero, COLOURED: false, colour: 0, seams: [], omega });

/** Each colour is a pass from one vector to the other, so no thread reads what another writes. */
export function prepareSor(pass: StencilPass, omega: number, symmetric: boolean): Sweep {
  const { size, periodic } = pass.grid;
  const seams = size.map((n, axis) => (periodic[axis] && n > 1 && n % 2 === 1 ? n - 1 : NO_SEAM));
  const colours = seams.some((seam) => seam !== NO_SEAM) ? [0, 1, 2, 3] : [0, 2];
  const forward = colours.map((colour) => prepareRelax(pass, { COLOURED: true, colour, seams, omega }));
  const passes = symmetric ? [...forward, ...[...forward].reverse()] : forward;
  return {
    inPlace: true,
    run: ({ b, x, next }) => passes.forEach((relax, n) => relax(n % 2 ? { b, x: next, next: x } : { b, x, next })),
  };
}
