// Between two BoxGrids: linear interpolation, and its transpose. The twins combine rows first, then work along x.
import prolongShader from '../../../shaders/plain/prolong.wgsl';
import restrictShader from '../../../shaders/plain/restrict.wgsl';
import { defineKernel, perInnerPrecision, type Data } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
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
    THREE_D: fine.size[2] > 1,
  };
}

type TransferParams = ReturnType<typeof restrictParams>;

export function prolongParams(tuning: Tuning, coarsening: Coarsening, adds: boolean) {
  const params = restrictParams(coarsening);
  const { rowGroups: strips, size, coarseSize } = params;
  const rows = shareOf(tuning, strips * coarseSize[1] * size[2], tuning.rows / 2);
  const bands = Math.ceil((coarseSize[1] - 1) / rows);
  return { ...params, threads: strips * bands * size[2], strips, bands, rows, ADDS: adds };
}

/** The coarse points that a fine unknown is interpolated from along one axis, each with its weight. */
function parentsOf(p: TransferParams, axis: number, index: number): [number, number][] {
  if (!p.halved[axis] || index % 2 === 0) return [[index >> p.halved[axis], 1]];
  const weight = index === p.size[axis] - 2 ? p.edgeWeight[axis] / 2 : 0.5;
  const parents: [number, number][] = index > 1 ? [[index >> 1, weight]] : [];
  if (index < p.size[axis] - 2) parents.push([(index >> 1) + 1, weight]);
  return parents;
}

/** Calls `visit` for each fine row of unknowns, with the starts and weights of the coarse rows that it comes from. */
function forEachRow(p: TransferParams, visit: (start: number, parents: [number, number][]) => void): void {
  const [, ny, nz] = p.size;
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

/** Work along one row; `count` is its number of unknowns on the coarse grid. */
const rowLoops = perInnerPrecision(({ add, mul, round }) => ({
  /** to[start + i] += share·from[offset + i] */
  addShare(to: Data, start: number, from: Data, offset: number, count: number, weight: number) {
    const share = +round(weight);
    for (let at = (start + 1) | 0, i = (offset + 1) | 0, end = (at + count) | 0; at < end; at++, i++) {
      to[at] = add(to[at], mul(share, from[i]));
    }
  },
  gather(line: Data, fine: Data, start: number, count: number, edge: number) {
    let at = (start + 2) | 0;
    for (let i = 1, last = count | 0; i < last; i++, at += 2)
      line[i] = add(fine[at], 0.5 * add(fine[at - 1], fine[at + 1]));
    line[count] = add(fine[at], 0.5 * add(fine[at - 1], mul(round(edge), fine[at + 1])));
  },
  /** `tail` is the weight of the last coarse value at the fine point after it. */
  spread(line: Data, fine: Data, start: number, count: number, tail: number) {
    for (let i = 1, at = (start + 2) | 0, last = count | 0; i <= last; i++, at += 2) {
      fine[at - 1] = add(fine[at - 1], 0.5 * add(line[i - 1], line[i]));
      fine[at] = add(fine[at], line[i]);
    }
    fine[start + 2 * count + 1] = add(fine[start + 2 * count + 1], mul(round(tail), line[count]));
  },
}));

export const restrictKernel = defineKernel<'fine' | 'coarse', TransferParams>({
  shader: restrictShader,
  cpu:
    (precision) =>
    ({ fine, coarse }, p) => {
      const { addShare, gather } = rowLoops(precision);
      const count = p.coarseSize[0] - 2;
      const line = coarse.slice(0, count + 1);
      const normalise = 0.5 ** (p.halved[0] + p.halved[1] + p.halved[2]);
      coarse.fill(0);
      forEachRow(p, (start, parents) => {
        if (p.halved[0]) gather(line, fine, start, count, p.edgeWeight[0]);
        else line.set(fine.subarray(start, start + count + 1));
        for (const [row, weight] of parents) addShare(coarse, row, line, 0, count, weight * normalise);
      });
    },
});

export const prolongKernel = defineKernel<'coarse' | 'fine', TransferParams & { ADDS: boolean }>({
  shader: prolongShader,
  updates: ['fine'],
  cpu:
    (precision) =>
    ({ coarse, fine }, p) => {
      const { addShare, spread } = rowLoops(precision);
      const count = p.coarseSize[0] - 2;
      const line = coarse.slice(0, count + 1);
      if (!p.ADDS) fine.fill(0);
      forEachRow(p, (start, parents) => {
        line.fill(0);
        for (const [row, weight] of parents) addShare(line, 0, coarse, row, count, weight);
        if (p.halved[0]) spread(line, fine, start, count, ((p.size[0] % 2) * p.edgeWeight[0]) / 2);
        else addShare(fine, start, line, 0, count, 1);
      });
    },
});
