import maskShader from '../../../shaders/grid/spectral/mask.wgsl';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import { rowScaleAt, type Flat } from '../../vectors/flat.js';

export const maskKernel = defineKernel({
  shader: maskShader,
  updates: ['z'],
  cpu:
    () =>
    ({ z, rowScale }: Buffers<'z' | 'rowScale'>, { groups }: Flat) => {
      for (let i = 0; i < 4 * groups; i++) if (!rowScaleAt(rowScale, i)) z[i] = 0;
    },
});
