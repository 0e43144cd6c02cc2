// The CPU's butterflies: radix 2, 4, 8 and any odd one, in place.
import { perPrecision } from '../backend/kernel.js';
import { unitRoot } from './symmetry.js';

export const LARGEST_RADIX = 37;

/** Transforms the first `radix` interleaved complex values of x. */
export const smallDft = perPrecision(({ add, sub, mul, round }) => {
  const spare = new Float64Array(2 * LARGEST_RADIX);
  const rootHalf = round(Math.SQRT1_2);

  /** Transforms the values at `at` + n·`step` of x into the four from `to` on in y. */
  function four(x: Float64Array, at: number, step: number, y: Float64Array, to: number): void {
    const b = at + step;
    const c = b + step;
    const d = c + step;
    const evenRe = add(x[at], x[c]);
    const evenIm = add(x[at + 1], x[c + 1]);
    const restRe = sub(x[at], x[c]);
    const restIm = sub(x[at + 1], x[c + 1]);
    const oddRe = add(x[b], x[d]);
    const oddIm = add(x[b + 1], x[d + 1]);
    const turnedRe = sub(x[b + 1], x[d + 1]);
    const turnedIm = sub(x[d], x[b]);
    y[to] = add(evenRe, oddRe);
    y[to + 1] = add(evenIm, oddIm);
    y[to + 2] = add(restRe, turnedRe);
    y[to + 3] = add(restIm, turnedIm);
    y[to + 4] = sub(evenRe, oddRe);
    y[to + 5] = sub(evenIm, oddIm);
    y[to + 6] = sub(restRe, turnedRe);
    y[to + 7] = sub(restIm, turnedIm);
  }

  /** Writes (value `at` of x) ± (re, im) to `at` and `to` of y. */
  function cross(x: Float64Array, at: number, re: number, im: number, y: Float64Array, to: number): void {
    y[to] = sub(x[at], re);
    y[to + 1] = sub(x[at + 1], im);
    y[at] = add(x[at], re);
    y[at + 1] = add(x[at + 1], im);
  }

  function eight(x: Float64Array): void {
    const y = spare;
    four(x, 0, 4, y, 0);
    four(x, 2, 4, y, 8);
    cross(y, 0, y[8], y[9], x, 8);
    cross(y, 2, mul(rootHalf, add(y[10], y[11])), mul(rootHalf, sub(y[11], y[10])), x, 10);
    cross(y, 4, y[13], -y[12], x, 12);
    cross(y, 6, mul(rootHalf, sub(y[15], y[14])), -mul(rootHalf, add(y[14], y[15])), x, 14);
  }

  /** Outputs q and −q share their cosine sum and their sine sum. */
  function odd(x: Float64Array, radix: number, roots: Float64Array): void {
    const y = spare;
    const end = 2 * radix;
    y[0] = x[0];
    y[1] = x[1];
    for (let r = 2; r < radix; r += 2) {
      cross(x, r, x[end - r], x[end - r + 1], y, end - r);
      x[0] = add(x[0], y[r]);
      x[1] = add(x[1], y[r + 1]);
    }
    for (let q = 2; q < radix; q += 2) {
      let re = 0;
      let im = 0;
      x[q] = y[0];
      x[q + 1] = y[1];
      for (let r = 2, root = q; r < radix; r += 2, root += root + q < end ? q : q - end) {
        x[q] = add(x[q], mul(roots[root], y[r]));
        x[q + 1] = add(x[q + 1], mul(roots[root], y[r + 1]));
        re = sub(re, mul(roots[root + 1], y[end - r + 1]));
        im = add(im, mul(roots[root + 1], y[end - r]));
      }
      cross(x, q, re, im, x, end - q);
    }
  }

  const roots: Float64Array[] = [];
  return (x: Float64Array, radix: number): void => {
    if (radix === 8) eight(x);
    else if (radix === 4) four(x, 0, 2, x, 0);
    else if (radix === 2) cross(x, 0, x[2], x[3], x, 2);
    else odd(x, radix, (roots[radix] ??= rootsOf(radix).map(round)));
  };
});

const rootsOf = (radix: number) => Float64Array.from({ length: 2 * radix }, (_, i) => unitRoot(i >> 1, radix)[i & 1]);
