// Between two BoxGrids: linear interpolation, and its transpose. The twins combine rows first, then work along x.
import prolongShader from '../../../shaders/plain/prolong.wgsl';
import restrictShader from '../../../shaders/plain/restrict.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import type { Triple } from '../../solver/system.js';
import { lengthOf, pitchOf, type Coarsening } from './box-grid.js';

export function restrictParams({ fine, coarse, halved, edgeWeight }: Coarsening) {
  return {
    threads: lengthOf(coarse) / 4,
    size: fine.size,
    coarseSize: coarse.size,
    rowGroups: pitchOf(fine) / 4,
    coarseRowGroups: pitchOf(coarse) / 4,
    halved,
    edgeWeight,
    strips: 0,
    bands: 0,
    rows: 0,
  };
}

type TransferParams = ReturnType<typeof restrictParams>;

export function prolongParams(tuning: Tuning, coarsening: Coarsening, adds: boolean) {
  const params = restrictParams(coarsening);
  const { rowGroups: strips, size, coarseSize } = params;
  const rows = shareOf(tuning, strips * coarseSize[1] * size[2], tuning.rows / 2);
  const bands = Math.ceil((coarseSize[1] - 1) / rows);
  return { ...params, threads: strips * bands * size[2], strips, bands, rows, ADDS: adds, THREE_D: size[2] > 1 };
}

/** The coarse points that a fine unknown is interpolated from along one axis, each with its weight. */
function parentsOf(p: TransferParams, axis: number, index: number): [number, number][] {
  if (!p.halved[axis] || index % 2 === 0) return [[index >> p.halved[axis], 1]];
  const weight = index === p.size[axis] - 2 ? p.edgeWeight[axis] / 2 : 0.5;
  const parents = [index >> 1, (index >> 1) + 1].filter((at) => at > 0 && at < p.coarseSize[axis] - 1);
  return parents.map((at) => [at, weight]);
}

/** Calls `visit` for each fine row of unknowns, with the starts and weights of the coarse rows that it comes from. */
function forEachRow(p: TransferParams, visit: (start: number, parents: [number, number][]) => void): void {
  const [, ny, nz]: Triple = p.size;
  for (let k = Number(nz > 1); k < Math.max(1, nz - 1); k++) {
    const planes = parentsOf(p, 2, k);
    for (let j = 1; j < ny - 1; j++) {
      const parents: [number, number][] = [];
      for (const [row, rowWeight] of parentsOf(p, 1, j)) {
        for (const [plane, weight] of planes) {
          parents.push([4 * p.coarseRowGroups * (row + p.coarseSize[1] * plane), rowWeight * weight]);
        }
      }
      visit(4 * p.rowGroups * (j + ny * k), parents);
    }
  }
}

export const restrictKernel = defineKernel({
  shader: restrictShader,
  cpu: perPrecision(({ add, mul, round }) => ({ fine, coarse }: Buffers<'fine' | 'coarse'>, p: TransferParams) => {
    const count = p.coarseSize[0] - 2;
    const line = new Float64Array(count + 1);
    const normalise = 0.5 ** (p.halved[0] + p.halved[1] + p.halved[2]);
    const edge = round(p.edgeWeight[0]);
    coarse.fill(0);
    forEachRow(p, (start, parents) => {
      if (!p.halved[0]) line.set(fine.subarray(start, start + count + 1));
      for (let i = 1; p.halved[0] && i <= count; i++) {
        const at = start + 2 * i;
        line[i] = add(fine[at], 0.5 * add(fine[at - 1], i === count ? mul(edge, fine[at + 1]) : fine[at + 1]));
      }
      for (const [row, weight] of parents) {
        const share = round(weight * normalise);
        for (let i = 1; i <= count; i++) coarse[row + i] = add(coarse[row + i], mul(share, line[i]));
      }
    });
  }),
});

/** The coarse grid is in the inner precision, and the fine one in the kernel's. */
export const prolongKernel = defineKernel({
  shader: prolongShader,
  updates: ['fine'],
  cpu: perPrecision(
    ({ add, mul, round }) =>
      ({ coarse, fine }: Buffers<'coarse' | 'fine'>, p: TransferParams & { ADDS: boolean }) => {
        const line = new Float64Array(p.coarseSize[0]);
        const [last, shift, edge] = [p.size[0] - 2, p.halved[0], round(p.edgeWeight[0] / 2)];
        if (!p.ADDS) fine.fill(0);
        forEachRow(p, (start, parents) => {
          line.fill(0);
          for (const [row, weight] of parents) {
            const share = round(weight);
            for (let i = 1; i < line.length; i++) line[i] = add(line[i], mul(share, coarse[row + i]));
          }
          for (let i = 1; i <= last; i++) {
            const at = i >> shift;
            const value = i & shift ? mul(i === last ? edge : 0.5, add(line[at], line[at + 1])) : line[at];
            fine[start + i] = add(fine[start + i], value);
          }
        });
      },
  ),
});
