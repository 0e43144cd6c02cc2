// Between two BoxGrids: linear interpolation, its transpose, and cubic interpolation.
// The twins combine rows first, then work along x.
import interpolateShader from '../../../shaders/plain/interpolate.wgsl';
import prolongShader from '../../../shaders/plain/prolong.wgsl';
import restrictShader from '../../../shaders/plain/restrict.wgsl';
import { defineKernel, perInnerPrecision, type Buffers, type Data } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import { accumulateLoop } from '../../kernels/vector.js';
import { innerPrecision, type Precision } from '../../precision.js';
import { pitchOf, type Coarsening } from './box-grid.js';

export function transferParams({ fine, coarse, halved, edgeWeight }: Coarsening) {
  return {
    size: fine.size,
    coarseSize: coarse.size,
    rowGroups: pitchOf(fine) / 4,
    coarseRowGroups: pitchOf(coarse) / 4,
    halved,
    edgeWeight,
    evenlySpaced: fine.size.map((n, axis) => n - (fine.gap[axis] === 1 ? 1 : 2)),
    THREE_D: fine.size[2] > 1,
  };
}

type TransferParams = ReturnType<typeof transferParams>;

/** Threads that march down `height` coarse rows, in each of `planes` planes. */
function tiled(tuning: Tuning, strips: number, height: number, planes: number) {
  const rows = shareOf(tuning, strips * height * planes, tuning.rows / 2);
  const bands = Math.ceil(height / rows);
  return { threads: strips * bands * planes, strips, bands, rows };
}

export function restrictParams(tuning: Tuning, coarsening: Coarsening) {
  const p = transferParams(coarsening);
  return { ...p, ...tiled(tuning, p.coarseRowGroups, p.coarseSize[1], p.coarseSize[2]) };
}

export function prolongParams(tuning: Tuning, coarsening: Coarsening, adds: boolean) {
  const p = transferParams(coarsening);
  return { ...p, ...tiled(tuning, p.rowGroups, p.coarseSize[1] - 1, p.size[2]), ADDS: adds };
}

type Parent = [at: number, weight: number];

/** The coarse points that a fine unknown is interpolated from along one axis, each with its weight. */
function parentsOf(p: TransferParams, axis: number, index: number, cubic = false): Parent[] {
  if (!p.halved[axis] || index % 2 === 0) return [[index >> p.halved[axis], 1]];
  const share = index === p.size[axis] - 2 ? p.edgeWeight[axis] : 1;
  // As weightsAt in shaders/plain/interpolate.wgsl.
  const lower = Number(cubic && index > 1 && index < p.evenlySpaced[axis]);
  const upper = Number(cubic && index + 2 < p.evenlySpaced[axis]);
  return [lower, upper - 2 * lower, lower - 2 * upper, upper]
    .map((curvature, n): Parent => [
      (index >> 1) + n - 1,
      share * ((n % 3 ? 0.5 : 0) - curvature / (lower === upper ? 16 : 8)),
    ])
    .filter(([at, weight]) => weight && at > 0 && at < p.coarseSize[axis] - 1);
}

/** Calls `visit` for each fine row of unknowns, with the starts and weights of the coarse rows that it comes from. */
function forEachRow(p: TransferParams, visit: (start: number, parents: Parent[]) => void, cubic = false): void {
  const [, ny, nz] = p.size;
  for (let k = Number(nz > 1); k < Math.max(1, nz - 1); k++) {
    const planes = parentsOf(p, 2, k, cubic);
    for (let j = 1; j < ny - 1; j++) {
      const parents: Parent[] = [];
      for (const [row, rowWeight] of parentsOf(p, 1, j, cubic)) {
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
  /** `columns` has the parents of each fine point, from the first unknown on. */
  spreadBy(line: Data, fine: Data, start: number, columns: Parent[][]) {
    for (let i = 0; i < columns.length; i++) {
      let sum = 0;
      for (const parent of columns[i]) sum = add(sum, mul(round(parent[1]), line[parent[0]]));
      fine[start + i + 1] = sum;
    }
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

function prolong(precision: Precision, coarse: Data, fine: Data, p: TransferParams, cubic: boolean): void {
  const { addShare, spread, spreadBy } = rowLoops(precision);
  const count = p.coarseSize[0] - 2;
  const line = coarse.slice(0, count + 1);
  const columns = cubic && Array.from({ length: p.size[0] - 2 }, (_, i) => parentsOf(p, 0, i + 1, true));
  const spreadRow = (start: number, parents: Parent[]) => {
    line.fill(0);
    for (const [row, weight] of parents) addShare(line, 0, coarse, row, count, weight);
    if (columns) spreadBy(line, fine, start, columns);
    else if (p.halved[0]) spread(line, fine, start, count, ((p.size[0] % 2) * p.edgeWeight[0]) / 2);
    else addShare(fine, start, line, 0, count, 1);
  };
  forEachRow(p, spreadRow, cubic);
}

type ProlongParams = TransferParams & { ADDS: boolean };

export const prolongKernel = defineKernel<'coarse' | 'fine', ProlongParams>({
  shader: prolongShader,
  updates: ['fine'],
  cpu:
    (precision) =>
    ({ coarse, fine }, p) =>
      prolong(precision, coarse, p.ADDS ? fine : fine.fill(0), p, false),
});

export const interpolateKernel = defineKernel({
  shader: interpolateShader,
  updates: ['fine'],
  cpu:
    (precision) =>
    ({ coarse, fine, peaks }: Buffers<'coarse' | 'fine' | 'peaks'>, p: ProlongParams) => {
      const change = p.ADDS ? new (precision === 'f64' ? Float64Array : Float32Array)(fine.length) : fine;
      prolong(innerPrecision(precision), coarse, change, p, true);
      if (p.ADDS) accumulateLoop(precision)(fine, change, peaks, fine.length);
    },
});
