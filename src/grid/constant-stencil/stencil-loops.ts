// The loops behind the twins of stencil-kernels.ts. Each row is a call, which V8 optimises sooner than one long loop.
import { perPrecision, type Data } from '../../backend/kernel.js';
import type { BoxParams } from './box-params.js';

type Run = (first: number, end: number, edge: number) => void;

/**
 * Calls `run` for each stretch of unknowns that share an edge factor: a row but for its last point, and then that.
 * A stride of 2 takes the points of p.colour alone.
 */
function forEachRun(p: BoxParams, stride: number, run: Run): void {
  const [nx, ny, nz] = p.size;
  for (let k = Number(p.THREE_D); k < Math.max(1, nz - 1); k++) {
    for (let j = 1; j < ny - 1; j++) {
      const edge = (j === ny - 2 ? p.edgeDiagonal[1] : 1) * (k === nz - 2 ? p.edgeDiagonal[2] : 1);
      const row = p.pitch * (j + ny * k);
      const first = row + 1 + (((1 + j + k) ^ p.colour) & (stride - 1));
      const last = row + nx - 2;
      run(first, last, edge);
      if ((last - first) % stride === 0) run(last, last + 1, edge * p.edgeDiagonal[0]);
    }
  }
}

export const stencilLoops = perPrecision(({ add, sub, mul, round }) => {
  /** The sum of squares and the largest |x| of the rows so far. */
  const tally = new Float64Array(2);

  // V8 keeps these loops tight only with `| 0` and unary plus on what they read, and one kind of work in each.

  const bend = (u: number, a: number, b: number) => add(sub(u, a), sub(u, b));
  const planeOf = (p: BoxParams) => (p.THREE_D ? p.pitch * p.size[1] : 0);
  const leakOf = (p: BoxParams, edge: number) => round(p.reaction + p.diagonal * (edge - 1));

  /** r = b − A·x, with r shifted down by `offset`. */
  function residualRun(
    p: BoxParams,
    x: Data,
    b: Data,
    r: Data,
    offset: number,
    normScale: number,
    first: number,
    end: number,
    edge: number,
  ) {
    const pitch = p.pitch | 0,
      plane = planeOf(p) | 0,
      stop = end | 0;
    const cx = +round(p.cx),
      cy = +round(p.cy),
      cz = +round(p.cz),
      leak = +leakOf(p, edge),
      scale = +normScale;
    let squares = 0,
      size = tally[1],
      west = x[first - 1],
      u = x[first];
    for (let at = first | 0, to = (first - offset) | 0; at < stop; at++, to++) {
      const east = x[at + 1];
      let value = add(add(mul(cx, bend(u, west, east)), mul(cy, bend(u, x[at - pitch], x[at + pitch]))), mul(leak, u));
      if (plane !== 0) value = add(value, mul(cz, bend(u, x[at - plane], x[at + plane])));
      r[to] = value = sub(b[at], value);
      squares += value * scale * (value * scale);
      if (Math.abs(u) > size) size = Math.abs(u);
      west = u;
      u = east;
    }
    tally[0] += squares;
    tally[1] = size;
  }

  /** next = x + ω·D⁻¹(b − A·x), where `known` is as KNOWN in shaders/grid/constant-stencil/half-sweep.wgsl. */
  function relaxRun(
    p: BoxParams,
    x: Data,
    b: Data,
    next: Data,
    known: number,
    stride: number,
    first: number,
    end: number,
    edge: number,
  ) {
    const pitch = p.pitch | 0,
      plane = planeOf(p) | 0,
      stop = end | 0,
      step = stride | 0;
    const cx = +round(p.cx),
      cy = +round(p.cy),
      cz = +round(p.cz),
      leak = +leakOf(p, edge),
      weight = +round(p.weight / edge);
    for (let at = first | 0; known === 0 && at < stop; at += step) next[at] = mul(weight, b[at]);
    for (let at = first | 0; known === 1 && at < stop; at += step) {
      let pull = add(mul(cx, add(x[at - 1], x[at + 1])), mul(cy, add(x[at - pitch], x[at + pitch])));
      if (plane !== 0) pull = add(pull, mul(cz, add(x[at - plane], x[at + plane])));
      next[at] = mul(weight, add(b[at], pull));
    }
    for (let at = first | 0; known === 2 && at < stop; at += step) {
      const u = x[at];
      const alongX = mul(cx, bend(u, x[at - 1], x[at + 1]));
      let value = add(add(alongX, mul(cy, bend(u, x[at - pitch], x[at + pitch]))), mul(leak, u));
      if (plane !== 0) value = add(value, mul(cz, bend(u, x[at - plane], x[at + plane])));
      next[at] = add(u, mul(weight, sub(b[at], value)));
    }
  }

  return {
    /** Without r, only the tally is kept. */
    residual(p: BoxParams, x: Data, b: Data, r: Data | undefined, normScale: number) {
      const row = x.slice(0, p.pitch);
      tally.fill(0);
      forEachRun(p, 1, (first, end, edge) =>
        residualRun(p, x, b, r ?? row, r ? 0 : first, normScale, first, end, edge),
      );
      return tally;
    },
    relax: (p: BoxParams, x: Data, b: Data, next: Data, known: number, stride: 1 | 2) =>
      forEachRun(p, stride, (first, end, edge) => relaxRun(p, x, b, next, known, stride, first, end, edge)),
  };
});
