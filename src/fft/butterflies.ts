// The CPU's butterflies: all those of one stage in one loop, with radix 4 and 8 unrolled so that values stay in registers.
import { perPrecision, type Data } from '../backend/kernel.js';
import type { Pass } from './pass.js';
import type { Stage } from './stages.js';
import { unitRoot } from './symmetry.js';

const LARGEST_RADIX = 37;

/**
 * From the line at `from` in x to that at `to` in y, both interleaved, with a whole row for each j: input r of butterfly
 * (j, k) is value (j + r·rest)·span + k, and output q is value (j·radix + q)·span + k. In a mirrored stage the upper
 * half of r stands for r − radix: those inputs are read from their images, and take conjugate twiddles from w.
 */
type Butterflies = (stage: Stage, pass: Pass, w: Data, x: Data, from: number, y: Data, to: number) => void;

const rowsOf = ({ butterflies, width }: Stage) => butterflies / width;

/** Twice the first k that has twiddles to multiply by: those of k = 0 are 1, unless the frequencies are shifted. */
const firstTurned = ({ mode, width, twiddles }: Stage, w: Data) =>
  mode.twiddled ? (w[2 * twiddles + 1] ? 0 : 2) : 2 * width;

/** Where the image of value k lies in its row, in words: at −k − 2b if the pass reflects, which is `last` for k = 0. */
const imageOf = (k: number, last: number, row: number) => (last < 0 ? k : last - k === row ? 0 : last - k);
const lastOf = ({ span }: Stage, { reflects, shifts }: Pass) => (reflects ? 2 * (span - shifts[1]) : -1);

export const butterflies = perPrecision(({ add, sub, mul, round }): Butterflies => {
  const rootHalf = round(Math.SQRT1_2);

  // A line is one complex operation, or two. `| 0` keeps the indices in integer registers.
  // prettier-ignore
  const four: Butterflies = (stage, pass, w, x, from, y, to) => {
    const row = (2 * stage.span) | 0, apart = (row * stage.rest) | 0, power = (2 * stage.width) | 0;
    const twiddles = (2 * stage.twiddles) | 0, turned = firstTurned(stage, w) | 0, sign = stage.mode.mirrored ? -1 : 1;
    const across = sign * apart, onward = sign * power;
    const last = lastOf(stage, pass) | 0, realSign = +pass.mirrorSigns[0], imaginarySign = +pass.mirrorSigns[1];
    let images = (from - pass.shifts[0] * row) | 0;
    for (let rows = rowsOf(stage) | 0; rows > 0; rows--, from += row, images -= row, to += 4 * row) {
      for (let k = 0; k < power; k += 2) {
        let at = from + k;
        const r0 = x[at], i0 = x[at + 1];
        let r1 = x[at + apart], i1 = x[at + apart + 1];
        at = (sign < 0 ? images + imageOf(k, last, row) : at) + 2 * apart;
        let r2 = x[at], i2 = x[at + 1];
        let r3 = x[(at += across)], i3 = x[at + 1];
        if (sign < 0) { r2 *= realSign; i2 *= imaginarySign; r3 *= realSign; i3 *= imaginarySign; }
        if (k >= turned) {
          let c = w[(at = twiddles + k)], s = w[at + 1], re = r1;
          r1 = sub(mul(re, c), mul(i1, s)); i1 = add(mul(re, s), mul(i1, c));
          c = w[(at += power)]; s = sign * w[at + 1]; re = r2;
          r2 = sub(mul(re, c), mul(i2, s)); i2 = add(mul(re, s), mul(i2, c));
          c = w[(at += onward)]; s = sign * w[at + 1]; re = r3;
          r3 = sub(mul(re, c), mul(i3, s)); i3 = add(mul(re, s), mul(i3, c));
        }
        const ar = add(r0, r2), ai = add(i0, i2), br = sub(r0, r2), bi = sub(i0, i2);
        const cr = add(r1, r3), ci = add(i1, i3), dr = sub(i1, i3), di = sub(r3, r1);
        y[(at = to + k)] = add(ar, cr); y[at + 1] = add(ai, ci);
        y[(at += row)] = add(br, dr); y[at + 1] = add(bi, di);
        y[(at += row)] = sub(ar, cr); y[at + 1] = sub(ai, ci);
        y[(at += row)] = sub(br, dr); y[at + 1] = sub(bi, di);
      }
    }
  };

  // prettier-ignore
  const eight: Butterflies = (stage, pass, w, x, from, y, to) => {
    const row = (2 * stage.span) | 0, apart = (row * stage.rest) | 0, power = (2 * stage.width) | 0;
    const twiddles = (2 * stage.twiddles) | 0, turned = firstTurned(stage, w) | 0, sign = stage.mode.mirrored ? -1 : 1;
    const across = sign * apart, onward = sign * power, half = 4 * row;
    const last = lastOf(stage, pass) | 0, realSign = +pass.mirrorSigns[0], imaginarySign = +pass.mirrorSigns[1];
    let images = (from - pass.shifts[0] * row) | 0;
    for (let rows = rowsOf(stage) | 0; rows > 0; rows--, from += row, images -= row, to += 8 * row) {
      for (let k = 0; k < power; k += 2) {
        let at = from + k;
        const r0 = x[at], i0 = x[at + 1];
        let r1 = x[(at += apart)], i1 = x[at + 1];
        let r2 = x[(at += apart)], i2 = x[at + 1];
        let r3 = x[(at += apart)], i3 = x[at + 1];
        at = sign < 0 ? images + imageOf(k, last, row) + 4 * apart : at + apart;
        let r4 = x[at], i4 = x[at + 1];
        let r5 = x[(at += across)], i5 = x[at + 1];
        let r6 = x[(at += across)], i6 = x[at + 1];
        let r7 = x[(at += across)], i7 = x[at + 1];
        if (sign < 0) {
          r4 *= realSign; i4 *= imaginarySign; r5 *= realSign; i5 *= imaginarySign;
          r6 *= realSign; i6 *= imaginarySign; r7 *= realSign; i7 *= imaginarySign;
        }
        if (k >= turned) {
          let c = w[(at = twiddles + k)], s = w[at + 1], re = r1;
          r1 = sub(mul(re, c), mul(i1, s)); i1 = add(mul(re, s), mul(i1, c));
          c = w[(at += power)]; s = w[at + 1]; re = r2;
          r2 = sub(mul(re, c), mul(i2, s)); i2 = add(mul(re, s), mul(i2, c));
          c = w[(at += power)]; s = w[at + 1]; re = r3;
          r3 = sub(mul(re, c), mul(i3, s)); i3 = add(mul(re, s), mul(i3, c));
          c = w[(at += power)]; s = sign * w[at + 1]; re = r4;
          r4 = sub(mul(re, c), mul(i4, s)); i4 = add(mul(re, s), mul(i4, c));
          c = w[(at += onward)]; s = sign * w[at + 1]; re = r5;
          r5 = sub(mul(re, c), mul(i5, s)); i5 = add(mul(re, s), mul(i5, c));
          c = w[(at += onward)]; s = sign * w[at + 1]; re = r6;
          r6 = sub(mul(re, c), mul(i6, s)); i6 = add(mul(re, s), mul(i6, c));
          c = w[(at += onward)]; s = sign * w[at + 1]; re = r7;
          r7 = sub(mul(re, c), mul(i7, s)); i7 = add(mul(re, s), mul(i7, c));
        }
        // The halves of a radix 4 over the even inputs, and of one over the odd inputs.
        const ar = add(r0, r4), ai = add(i0, i4), br = sub(r0, r4), bi = sub(i0, i4);
        const cr = add(r2, r6), ci = add(i2, i6), dr = sub(i2, i6), di = sub(r6, r2);
        const er = add(r1, r5), ei = add(i1, i5), fr = sub(r1, r5), fi = sub(i1, i5);
        const gr = add(r3, r7), gi = add(i3, i7), hr = sub(i3, i7), hi = sub(r7, r3);
        // Outputs q and q + 4 are u ± v: the even transform's value, and the odd one's turned by q eighths.
        let ur = add(ar, cr), ui = add(ai, ci), vr = add(er, gr), vi = add(ei, gi);
        y[(at = to + k)] = add(ur, vr); y[at + 1] = add(ui, vi); y[at + half] = sub(ur, vr); y[at + half + 1] = sub(ui, vi);
        let pr = add(fr, hr), pi = add(fi, hi);
        ur = add(br, dr); ui = add(bi, di); vr = mul(rootHalf, add(pr, pi)); vi = mul(rootHalf, sub(pi, pr));
        y[(at += row)] = add(ur, vr); y[at + 1] = add(ui, vi); y[at + half] = sub(ur, vr); y[at + half + 1] = sub(ui, vi);
        ur = sub(ar, cr); ui = sub(ai, ci); vr = sub(ei, gi); vi = sub(gr, er);
        y[(at += row)] = add(ur, vr); y[at + 1] = add(ui, vi); y[at + half] = sub(ur, vr); y[at + half + 1] = sub(ui, vi);
        pr = sub(fr, hr); pi = sub(fi, hi);
        ur = sub(br, dr); ui = sub(bi, di); vr = mul(rootHalf, sub(pi, pr)); vi = mul(-rootHalf, add(pr, pi));
        y[(at += row)] = add(ur, vr); y[at + 1] = add(ui, vi); y[at + half] = sub(ur, vr); y[at + half + 1] = sub(ui, vi);
      }
    }
  };

  const roots: Float64Array[] = [];
  /** Inputs r and −r as their sum at r and their difference at −r. */
  const v = new Float64Array(2 * LARGEST_RADIX);

  /** Radix 2 or any odd one. Outputs q and −q share their cosine sum and their sine sum. */
  // prettier-ignore
  const prime: Butterflies = (stage, pass, w, x, from, y, to) => {
    const { mirrored } = stage.mode, radix = stage.mode.radix | 0, span = stage.span | 0;
    const root = (roots[radix] ??= rootsOf(radix).map(round));
    const row = 2 * span, apart = (row * stage.rest) | 0, power = (2 * stage.width) | 0, end = 2 * radix;
    const twiddles = (2 * stage.twiddles) | 0, turned = firstTurned(stage, w) | 0, sign = mirrored ? -1 : 1;
    const last = lastOf(stage, pass) | 0, realSign = +pass.mirrorSigns[0], imaginarySign = +pass.mirrorSigns[1];
    let images = (from - pass.shifts[0] * row) | 0;
    for (let rows = rowsOf(stage) | 0; rows > 0; rows--, from += row, images -= row, to += radix * row) {
      for (let k = 0; k < power; k += 2) {
        const r0 = x[from + k], i0 = x[from + k + 1];
        let totalRe = r0, totalIm = i0;
        for (let r = 1; 2 * r <= radix; r++) {
          let at = from + k + r * apart;
          let r1 = x[at], i1 = x[at + 1];
          at = mirrored ? images + imageOf(k, last, row) + r * apart : from + k + (radix - r) * apart;
          let r2 = x[at], i2 = x[at + 1];
          if (mirrored) { r2 *= realSign; i2 *= imaginarySign; }
          if (k >= turned) {
            let c = w[(at = twiddles + k + (r - 1) * power)], s = w[at + 1], re = r1;
            r1 = sub(mul(re, c), mul(i1, s)); i1 = add(mul(re, s), mul(i1, c));
            c = w[mirrored ? at : (at += (radix - 2 * r) * power)]; s = sign * w[at + 1]; re = r2;
            r2 = sub(mul(re, c), mul(i2, s)); i2 = add(mul(re, s), mul(i2, c));
          }
          if (radix === 2) {
            y[to + k + row] = sub(r0, r2); y[to + k + row + 1] = sub(i0, i2);
          } else {
            v[end - 2 * r] = sub(r1, r2); v[end - 2 * r + 1] = sub(i1, i2);
            v[2 * r] = r2 = add(r1, r2); v[2 * r + 1] = i2 = add(i1, i2);
          }
          totalRe = add(totalRe, r2); totalIm = add(totalIm, i2);
        }
        y[to + k] = totalRe; y[to + k + 1] = totalIm;
        for (let q = 2; q < radix; q += 2) {
          let ur = r0, ui = i0, vr = 0, vi = 0;
          for (let r = 2, at = q; r < radix; r += 2, at += at + q < end ? q : q - end) {
            const c = root[at], s = root[at + 1];
            ur = add(ur, mul(c, v[r])); ui = add(ui, mul(c, v[r + 1]));
            vr = sub(vr, mul(s, v[end - r + 1])); vi = add(vi, mul(s, v[end - r]));
          }
          const at = to + k + q * span, opposite = to + k + (end - q) * span;
          y[at] = add(ur, vr); y[at + 1] = add(ui, vi); y[opposite] = sub(ur, vr); y[opposite + 1] = sub(ui, vi);
        }
      }
    }
  };

  return (stage, pass, w, x, from, y, to) => {
    const { radix } = stage.mode;
    if (radix === 8) eight(stage, pass, w, x, from, y, to);
    else if (radix === 4) four(stage, pass, w, x, from, y, to);
    else prime(stage, pass, w, x, from, y, to);
  };
});

const rootsOf = (radix: number) => Float64Array.from({ length: 2 * radix }, (_, i) => unitRoot(i >> 1, radix)[i & 1]);
