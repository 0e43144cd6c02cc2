// The kernels that factor a panel, and divide by its triangle. Each shader's header says what it computes.
import choleskyShader from '../../../shaders/dense/device/cholesky-block.wgsl';
import luShader from '../../../shaders/dense/device/lu-panel.wgsl';
import substituteShader from '../../../shaders/dense/device/substitute.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { placeOfPeak, swap } from '../lines.js';
import { at, type View } from './view.js';

type Matrices = Buffers<'matrices'>;

interface LuParams {
  a: View;
  items: number;
  rows: number;
  first: number;
  last: number;
  end: number;
}

export const luPanelKernel = defineKernel({
  shader: luShader,
  cpu: perPrecision(({ sub, mul, div }) => ({ matrices }: Matrices, { a, items, rows, first, last, end }: LuParams) => {
    const pitch = a[1];
    for (let entry = 0; entry < items; entry++) {
      for (let k = first; k < last; k++) {
        const own = at(a, entry, k, 0);
        swap(matrices, own, own + pitch * placeOfPeak(matrices, own + k, rows - k, pitch), pitch);
        for (let i = k + 1, row = own + pitch; i < rows && matrices[own + k] !== 0; i++, row += pitch) {
          const factor = (matrices[row + k] = div(matrices[row + k], matrices[own + k]));
          for (let j = k + 1; j < end; j++) matrices[row + j] = sub(matrices[row + j], mul(factor, matrices[own + j]));
        }
      }
    }
  }),
});

interface CholeskyParams {
  a: View;
  items: number;
  size: number;
}

export const choleskyBlockKernel = defineKernel({
  shader: choleskyShader,
  cpu: perPrecision(({ sub, mul, div, round }) => ({ matrices }: Matrices, { a, items, size }: CholeskyParams) => {
    for (let entry = 0; entry < items; entry++) {
      for (let k = 0; k < size; k++) {
        const corner = at(a, entry, k, k);
        const root = (matrices[corner] = matrices[corner] > 0 ? round(Math.sqrt(matrices[corner])) : 0);
        for (let i = k + 1; i < size; i++) {
          const row = at(a, entry, i, 0);
          const factor = (matrices[row + k] = root && div(matrices[row + k], root));
          for (let j = k + 1; j <= i; j++)
            matrices[row + j] = sub(matrices[row + j], mul(factor, matrices[at(a, entry, j, k)]));
        }
      }
    }
  }),
});

interface SubstituteParams {
  t: View;
  x: View;
  threads: number;
  size: number;
  columns: number;
  diagonal: number;
}

export const substituteKernel = defineKernel({
  shader: substituteShader,
  cpu: perPrecision(({ sub, mul, div }) => ({ matrices }: Matrices, p: SubstituteParams) => {
    for (let thread = 0; thread < p.threads; thread++) {
      const [entry, j] = [Math.floor(thread / p.columns), thread % p.columns];
      for (let i = 0; i < p.size; i++) {
        let rest = matrices[at(p.x, entry, i, j)];
        for (let k = 0; k < i; k++)
          rest = sub(rest, mul(matrices[at(p.t, entry, i, k)], matrices[at(p.x, entry, k, j)]));
        const pivot = p.diagonal ? p.diagonal * matrices[at(p.t, entry, i, i)] : 1;
        matrices[at(p.x, entry, i, j)] = pivot && div(rest, pivot);
      }
    }
  }),
});
