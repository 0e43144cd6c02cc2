// The piecewise cubic that has given values and slopes at the nodes.
import type { Curve } from './types.js';

export const differences = (values: number[]) => values.slice(1).map((value, i) => value - values[i]);

/** The widths of the pieces, and the slopes of their chords. */
export function chordsOf(x: number[], y: number[]) {
  const h = differences(x);
  return { h, chords: differences(y).map((rise, i) => rise / h[i]) };
}

/** The piece that holds t, or the nearest. */
function pieceAt(x: number[], t: number): number {
  let [low, high] = [0, x.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x[middle] <= t) low = middle;
    else high = middle;
  }
  return low;
}

const horner = (coefficients: number[], s: number) => coefficients.reduceRight((sum, c) => sum * s + c, 0);

export function hermite(x: number[], y: number[], slopes: number[], periodic: boolean): Curve {
  const { h, chords } = chordsOf(x, y);
  // In powers of (t − xᵢ) / hᵢ.
  const cubics = h.map((width, i) => {
    const [left, right] = [slopes[i] - chords[i], slopes[i + 1] - chords[i]];
    return [y[i], width * slopes[i], -width * (2 * left + right), width * (left + right)];
  });
  const areaOf = (i: number, s: number) =>
    h[i] *
    s *
    horner(
      cubics[i].map((c, power) => c / (power + 1)),
      s,
    );
  const areas = [0];
  h.forEach((_, i) => areas.push(areas[i] + areaOf(i, 1)));

  const period = x.at(-1)! - x[0];
  function locate(t: number) {
    const turns = periodic ? Math.floor((t - x[0]) / period) : 0;
    const i = pieceAt(x, t - turns * period);
    return { i, s: (t - turns * period - x[i]) / h[i], turns };
  }
  return {
    derivative(t, order) {
      const { i, s } = locate(t);
      let cubic = cubics[i];
      for (let n = 0; n < order && cubic.length; n++) cubic = cubic.slice(1).map((c, k) => (c * (k + 1)) / h[i]);
      return order === 0 && s === 1 ? y[i + 1] : horner(cubic, s);
    },
    integral(a, b) {
      const [from, to] = [locate(a), locate(b)];
      const whole = (to.turns - from.turns) * areas.at(-1)! + (areas[to.i] - areas[from.i]);
      return whole + areaOf(to.i, to.s) - areaOf(from.i, from.s);
    },
  };
}
