// The passes over GMRES's basis, whose vectors lie one after another in a buffer. With j = columns[0] finished columns,
// it has j + 1 vectors.
import appendShader from '../../../shaders/methods/gmres/append.wgsl';
import expandShader from '../../../shaders/methods/gmres/expand.wgsl';
import projectShader from '../../../shaders/methods/gmres/project.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../../backend/kernel.js';
import type { Flat } from '../../vectors/flat.js';
import { dotProduct } from '../../vectors/reduction-kernels.js';

const basisVector = (basis: Data, k: number, groups: number) => basis.subarray(4 * groups * k, 4 * groups * (k + 1));

export const projectKernel = defineKernel({
  shader: projectShader,
  cpu:
    (precision) =>
    (
      { columns, basis, w, partials }: Buffers<'columns' | 'basis' | 'w' | 'partials'>,
      { groups }: Flat & { restart: number },
    ) => {
      const dot = dotProduct(precision);
      for (let k = 0; k <= columns[0]; k++) partials[k] = dot(basisVector(basis, k, groups), w, 4 * groups);
    },
});

export const expandKernel = defineKernel({
  shader: expandShader,
  updates: ['w'],
  cpu: perPrecision(
    ({ add, mul }) =>
      (
        { columns, basis, weights, w }: Buffers<'columns' | 'basis' | 'weights' | 'w'>,
        { groups, accumulate }: Flat & { accumulate: boolean },
      ) => {
        if (!accumulate) w.fill(0);
        for (let k = 0; k <= columns[0]; k++) {
          const [weight, v] = [weights[k], basisVector(basis, k, groups)];
          if (weight !== 0) for (let i = 0; i < v.length; i++) w[i] = add(w[i], mul(weight, v[i]));
        }
      },
  ),
});

export const appendKernel = defineKernel({
  shader: appendShader,
  cpu: perPrecision(
    ({ mul }) =>
      (
        { columns, inverseNorm, w, basis, v }: Buffers<'columns' | 'inverseNorm' | 'w' | 'basis' | 'v'>,
        { groups }: Flat,
      ) => {
        for (let i = 0; i < 4 * groups; i++) v[i] = mul(inverseNorm[0], w[i]);
        basisVector(basis, columns[0], groups).set(v);
      },
  ),
});
