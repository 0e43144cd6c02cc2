import { rangeOf } from '../solve/statistics.js';
import { drawFigure, PLOT, type Interval } from './figure.js';
import type { Point } from './lettering.js';

/** Values along one axis. Where many share a column of pixels, their extremes stand for them, so that no spike is lost. */
export function drawCurve(
  values: ArrayLike<number>,
  name: string,
  axis: { name: string; range: Interval },
  positionOf: (index: number) => number,
): Uint8Array {
  const curve: Point[] = [];
  const stride = Math.ceil(values.length / PLOT);
  for (let first = 0; first < values.length; first += stride) {
    let [low, high] = [first, first];
    for (let n = first; n < Math.min(first + stride, values.length); n++) {
      if (values[n] < values[low]) low = n;
      if (values[n] > values[high]) high = n;
    }
    for (const n of new Set([Math.min(low, high), Math.max(low, high)])) curve.push([positionOf(n), values[n]]);
  }
  const scale = { name, range: rangeOf(values) };
  return drawFigure({ size: [PLOT, PLOT / 2], axes: [axis, scale], scale, curve });
}
