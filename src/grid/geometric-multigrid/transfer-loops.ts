// The loops behind the twins of transfer-kernels.ts. They take a fine row at a time, with the coarse rows it comes from.
import { perInnerPrecision, type Data } from '../../backend/kernel.js';
import type { TransferParams } from './transfer-params.js';

type Parent = [at: number, weight: number];

/** The coarse points that a fine unknown is interpolated from along one axis, each with its weight. */
function parentsOf(p: TransferParams, axis: number, index: number, cubic = false): Parent[] {
  if (!p.halved[axis] || index % 2 === 0) return [[index >> p.halved[axis], 1]];
  const share = index === p.size[axis] - 2 ? p.edgeWeight[axis] : 1;
  // As weightsAt in shaders/grid/geometric-multigrid/interpolate.wgsl.
  const lower = Number(cubic && index > 1 && index < p.evenlySpaced[axis]);
  const upper = Number(cubic && index + 2 < p.evenlySpaced[axis]);
  return [lower, upper - 2 * lower, lower - 2 * upper, upper]
    .map((curvature, n): Parent => [
      (index >> 1) + n - 1,
      share * ((n % 3 ? 0.5 : 0) - curvature / (lower === upper ? 16 : 8)),
    ])
    .filter(([at, weight]) => weight && at > 0 && at < p.coarseSize[axis] - 1);
}

/** Calls `visit` for each fine row of unknowns, with its coarse rows two at a time. A lone one's partner weighs 0. */
function forEachRow(p: TransferParams, visit: (start: number, a: Parent, b: Parent) => void, cubic = false): void {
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
      for (let n = 0; n < parents.length; n += 2) {
        visit(4 * p.rowGroups * (j + ny * k), parents[n], parents[n + 1] ?? [parents[n][0], 0]);
      }
    }
  }
}

export const transferLoops = perInnerPrecision(({ add, mul, round }) => {
  // As in stencil-loops.ts, `| 0` and unary plus keep V8's loops tight.

  function gather(p: TransferParams, fine: Data, coarse: Data, start: number, a: Parent, b: Parent) {
    const scale = 0.5 ** (p.halved[0] + p.halved[1] + p.halved[2]);
    const rowA = a[0] | 0,
      rowB = b[0] | 0,
      weightA = +round(scale * a[1]),
      weightB = +round(scale * b[1]);
    const count = (p.coarseSize[0] - 2) | 0,
      halved = p.halved[0] | 0,
      edge = +round(p.edgeWeight[0]);
    let before = fine[start + 1];
    for (let i = 1, at = (start + 1 + halved) | 0; i <= count; i++, at += 1 + halved) {
      let value = fine[at];
      if (halved === 1) {
        const after = i === count ? mul(edge, fine[at + 1]) : fine[at + 1];
        value = add(value, 0.5 * add(before, after));
        before = after;
      }
      coarse[rowA + i] = add(coarse[rowA + i], mul(weightA, value));
      if (weightB !== 0) coarse[rowB + i] = add(coarse[rowB + i], mul(weightB, value));
    }
  }

  function spread(p: TransferParams, coarse: Data, fine: Data, start: number, a: Parent, b: Parent) {
    const rowA = a[0] | 0,
      rowB = b[0] | 0,
      weightA = +round(a[1]),
      weightB = +round(b[1]);
    const count = (p.coarseSize[0] - 2) | 0,
      halved = p.halved[0] | 0;
    let before = 0;
    let at = (start + 1 + halved) | 0;
    for (let i = 1; i <= count; i++, at += 1 + halved) {
      let value = mul(weightA, coarse[rowA + i]);
      if (weightB !== 0) value = add(value, mul(weightB, coarse[rowB + i]));
      if (halved === 1) fine[at - 1] = add(fine[at - 1], 0.5 * add(before, value));
      fine[at] = add(fine[at], value);
      before = value;
    }
    if (halved & p.size[0]) fine[at - 1] = add(fine[at - 1], mul(round(p.edgeWeight[0] / 2), before));
  }

  /** `columns` has the parents of each fine point, from the first unknown on. */
  function spreadBy(columns: Parent[][], coarse: Data, fine: Data, start: number, a: Parent, b: Parent) {
    const weightA = +round(a[1]),
      weightB = +round(b[1]);
    for (let i = 0; i < columns.length; i++) {
      let sum = fine[start + i + 1];
      for (const parent of columns[i]) {
        const value = add(mul(weightA, coarse[a[0] + parent[0]]), mul(weightB, coarse[b[0] + parent[0]]));
        sum = add(sum, mul(round(parent[1]), value));
      }
      fine[start + i + 1] = sum;
    }
  }

  // Each adds to its last argument.
  return {
    restrict: (p: TransferParams, fine: Data, coarse: Data) =>
      forEachRow(p, (start, a, b) => gather(p, fine, coarse, start, a, b)),
    prolong: (p: TransferParams, coarse: Data, fine: Data) =>
      forEachRow(p, (start, a, b) => spread(p, coarse, fine, start, a, b)),
    interpolate(p: TransferParams, coarse: Data, fine: Data) {
      const columns = Array.from({ length: p.size[0] - 2 }, (_, i) => parentsOf(p, 0, i + 1, true));
      forEachRow(p, (start, a, b) => spreadBy(columns, coarse, fine, start, a, b), true);
    },
  };
});
