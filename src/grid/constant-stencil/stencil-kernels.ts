// The 5- and 7-point stencil on a BoxGrid.
import halfSweepShader from '../../../shaders/grid/constant-stencil/half-sweep.wgsl';
import jacobiShader from '../../../shaders/grid/constant-stencil/jacobi.wgsl';
import productShader from '../../../shaders/grid/constant-stencil/product.wgsl';
import residualShader from '../../../shaders/grid/constant-stencil/residual.wgsl';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import { SIZE } from '../../vectors/flat.js';
import { dotProduct } from '../../vectors/reduction-kernels.js';
import { pitchOf, type BoxGrid } from './box-grid.js';
import { boxParams, type BoxParams } from './box-params.js';
import { stencilLoops } from './stencil-loops.js';

/** For the kernels that write every row, a group of four at a time. */
export function marchParams(tuning: Tuning, grid: BoxGrid, omega = 1): BoxParams {
  const [, ny, nz] = grid.size;
  const strips = pitchOf(grid) / 4;
  return boxParams(grid, omega, strips, shareOf(tuning, strips * ny * nz, tuning.rows), [ny, nz]);
}

export function halfSweepParams(tuning: Tuning, grid: BoxGrid, omega: number): BoxParams {
  const [nx, ny, nz] = grid.size;
  const strips = Math.ceil((nx - 2) / 2);
  const rows = 4 * shareOf(tuning, (strips * ny * nz) / 4, tuning.rows / 2);
  return boxParams(grid, omega, strips, rows, [ny - 2, Math.max(1, nz - 2)]);
}

/** The values of OUTPUT in shaders/grid/constant-stencil/residual.wgsl. */
export const RESIDUAL_OUTPUT = { none: 0, narrow: 1, wide: 2, inPlace: 3 };

type MarchBuffers<Name extends string> = Buffers<'x' | 'xValues' | Name>;

const valuesIn = (p: BoxParams) => p.pitch * p.size[1] * p.size[2];

export const residualKernel = defineKernel<
  'x' | 'xValues' | 'b' | 'narrow' | 'wide' | 'partials' | 'peaks',
  BoxParams & { OUTPUT: number; MEASURES: boolean }
>({
  shader: residualShader,
  cpu:
    (precision) =>
    ({ x, b, narrow, wide, partials, peaks }, p, normScale) => {
      const r = narrow ?? wide;
      // Scratch that levels share holds another grid's values on this one's border.
      if (b && !p.MEASURES) r.fill(0, 0, valuesIn(p));
      const [sum, size] = stencilLoops(precision).residual(p, x, b ?? r, r, normScale);
      if (!p.MEASURES) return;
      partials[0] = sum;
      peaks[SIZE] = Math.max(peaks[SIZE], size);
    },
});

export const productKernel = defineKernel({
  shader: productShader,
  cpu:
    (precision) =>
    ({ x, y, partials }: MarchBuffers<'y' | 'partials'>, p: BoxParams) => {
      // The residual of −A·x = 0.
      const negated = { ...p, cx: -p.cx, cy: -p.cy, cz: -p.cz, reaction: -p.reaction, diagonal: -p.diagonal };
      stencilLoops(precision).residual(negated, x, y.fill(0), y, 1);
      partials[0] = dotProduct(precision)(x, y, x.length);
    },
});

export const jacobiKernel = defineKernel({
  shader: jacobiShader,
  cpu:
    (precision) =>
    ({ b, x, next }: MarchBuffers<'b' | 'next'>, p: BoxParams & { FROM_ZERO: boolean }) =>
      stencilLoops(precision).relax(p, x, b, next.fill(0, 0, valuesIn(p)), p.FROM_ZERO ? 0 : 2, 1),
});

export const halfSweepKernel = defineKernel({
  shader: halfSweepShader,
  updates: ['x'],
  cpu:
    (precision) =>
    ({ b, x }: Buffers<'b' | 'x'>, p: BoxParams & { KNOWN: number }) =>
      stencilLoops(precision).relax(p, x, b, x, p.KNOWN, 2),
});
