// What shapes and cylindrical grids add to the loading of a lane.
import lendShader from '../../../shaders/grid/variable-stencil/lend.wgsl';
import weighShader from '../../../shaders/grid/variable-stencil/weigh.wgsl';
import type { Scope } from '../../backend/backend.js';
import { anyPrecision, defineKernel, type Buffers } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import { paddedIndex } from '../../discretisation/grid.js';
import { GHOST } from '../../discretisation/shapes/types.js';
import type { System } from '../../solver/system.js';
import { flat, type Flat } from '../../vectors/flat.js';

export const weighKernel = defineKernel({
  shader: weighShader,
  updates: ['b'],
  cpu: anyPrecision(({ mul }) => ({ weights, b }: Buffers<'weights' | 'b'>, { groups }: Flat) => {
    for (let i = 0; i < 4 * groups; i++) b[i] = mul(b[i], weights[i]);
  }),
});

export const lendKernel = defineKernel<'pairs' | 'x', { threads: number }>({
  shader: lendShader,
  updates: ['x'],
  cpu:
    () =>
    ({ pairs, x }, { threads }) => {
      for (let n = 0; n < threads; n++) x[pairs[2 * n]] ||= x[pairs[2 * n + 1]];
    },
});

export function prepareWeights(scope: Scope, problem: Discretisation, precision: Precision): System['weigh'] {
  const { grid, cuts } = problem;
  const stencil = problem.stencil();
  if (!stencil.weights) return undefined;
  const weights = scope.upload(precision, stencil.weights, 'weights');
  const weigh = scope.kernel(weighKernel, precision, flat(scope, grid.length));
  const list = [...(cuts?.cells ?? [])].flatMap(([index, { donor }]) =>
    cuts!.role[index] === GHOST && stencil.rowScale[paddedIndex(grid, index)] ? [index, donor!] : [],
  );
  const pairs = scope.upload(
    'u32',
    Uint32Array.from(list, (index) => paddedIndex(grid, index)),
    'donors',
  );
  const lend = list.length > 0 && scope.kernel(lendKernel, precision, { threads: list.length / 2 });
  return ({ b, x }) => {
    weigh({ weights, b });
    if (lend) lend({ pairs, x });
  };
}
