// What columns do to a vector on the device: result −= Σ factor·u·(uᵀ·source), over their forms u.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Grid } from '../discretisation/discretisation.js';
import type { Form } from './columns.js';
import { clustersOf } from './constraints.js';
import { subtractFormsKernel } from './energy-kernels.js';

export const paddedIndex = ({ size: [nx], pitch }: Grid, at: number) => at + (pitch - nx) * Math.floor(at / nx);

export interface Subtraction {
  /** 1 by default. */
  factors?: number[];
  /** With this, `other` is the source. Without it the result is its own. */
  apart?: boolean;
  /** With this, each uᵀ·source is also left in `other`, at these places. */
  records?: number[];
}

export function prepareSubtraction(
  scope: Scope,
  precision: Precision,
  grid: Grid,
  given: Form[],
  { factors, apart = false, records }: Subtraction = {},
): (result: Vector, other?: Vector) => void {
  if (given.length === 0) return () => {};
  const clusters = clustersOf(given);
  const order = clusters.flat();
  const forms = order.map((n) => given[n]);
  const startsOf = (lists: unknown[][]) => {
    let total = 0;
    return [0, ...lists.map((list) => (total += list.length))];
  };
  const heads = startsOf(forms.map(({ points }) => points)).flatMap((start, n) => [start, records?.[order[n]] ?? 0]);
  const indices = forms.flatMap(({ points }) => points.map((at) => paddedIndex(grid, at)));
  const buffers = {
    clusters: scope.upload('u32', startsOf(clusters)),
    forms: scope.upload('u32', heads),
    points: scope.upload('u32', indices),
    weights: scope.upload(
      precision,
      forms.flatMap(({ weights }) => weights),
    ),
    factors: scope.upload(
      precision,
      order.map((n) => factors?.[n] ?? 1),
    ),
  };
  const params = { threads: clusters.length, APART: apart, RECORDS: records !== undefined };
  const launch = scope.kernel(subtractFormsKernel, precision, params);
  return (result, other) => launch({ ...buffers, result, other });
}
