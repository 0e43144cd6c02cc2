// L⁻¹·u for a form u on a few points. It is nonzero only in the fronts from theirs up to the root of the tree, so it
// costs a small part of a solve.
import type { Panels } from '../direct/panels.js';
import type { Form } from './columns.js';
import type { PlateFactor } from './factor.js';

/** The values for each front's pivots, by the first of those, in ascending order. */
export type Image = Map<number, Float64Array>;

/** For each factor, the images that were last asked for: most columns stay where they are when one moves. */
const recent = new WeakMap<PlateFactor, Map<string, Image>>();

export function imagesOf(base: PlateFactor, forms: Form[]): Image[] {
  const { panels } = base.factor;
  const [known, kept] = [recent.get(base), new Map<string, Image>()];
  recent.set(base, kept);
  const work = new Float64Array(base.indices.length);
  return forms.map(({ points, weights }) => {
    const key = `${points} ${weights}`;
    let image = known?.get(key);
    if (!image) {
      points.forEach((at, n) => (work[base.unknownAt[at]] = weights[n] * panels.lower.scales[base.unknownAt[at]]));
      image = sweepForward(panels, work);
    }
    kept.set(key, image);
    return image;
  });
}

/** The forward sweep of direct/panels.ts, past the fronts that have only zeros. It leaves `w` all zero. */
function sweepForward({ pivotStarts, rowStarts, valueStarts, lower }: Panels, w: Float64Array): Image {
  const { values, indices } = lower;
  const image: Image = new Map();
  for (let front = 0; front + 1 < pivotStarts.length; front++) {
    const pivots = pivotStarts[front + 1] - pivotStarts[front];
    const top = rowStarts[front];
    let first = 0;
    while (first < pivots && w[indices[top + first]] === 0) first++;
    if (first === pivots) continue;
    const [own, y] = [new Float64Array(pivots), new Float64Array(pivots)];
    for (let j = first; j < pivots; j++) {
      own[j] = w[indices[top + j]];
      w[indices[top + j]] = 0;
    }
    for (let i = 0, at = valueStarts[front]; top + i < rowStarts[front + 1]; i++, at += pivots) {
      let sum = 0;
      for (let j = first, end = Math.min(i + 1, pivots); j < end; j++) sum += values[at + j] * own[j];
      if (i < pivots) y[i] = sum;
      else w[indices[top + i]] += sum;
    }
    image.set(pivotStarts[front], y);
  }
  return image;
}

export function innerProduct(a: Image, b: Image): number {
  let sum = 0;
  for (const [first, values] of a) {
    const others = b.get(first);
    for (let j = 0; others && j < values.length; j++) sum += values[j] * others[j];
  }
  return sum;
}
