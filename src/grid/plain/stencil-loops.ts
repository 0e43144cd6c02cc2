// The loops behind the twins of stencil-kernels.ts. Each row is a call, which V8 optimises sooner than one long loop.
import { perPrecision, type Data } from '../../backend/kernel.js';
import type { BoxParams } from './stencil-kernels.js';

/** Calls `visit` for each row of unknowns, with the index of its first one and the edge factor that the row shares. */
function forEachRow(p: BoxParams, visit: (start: number, edge: number, parity: number) => void): void {
  const [, ny, nz] = p.size;
  for (let k = Number(p.THREE_D); k < Math.max(1, nz - 1); k++) {
    for (let j = 1; j < ny - 1; j++) {
      const edge = (j === ny - 2 ? p.edgeDiagonal[1] : 1) * (k === nz - 2 ? p.edgeDiagonal[2] : 1);
      visit(1 + p.pitch * (j + ny * k), edge, (1 + j + k) & 1);
    }
  }
}

export const stencilLoops = perPrecision(({ add, sub, mul, round }) => {
  /** The sum of squares and the largest |x| of the rows so far. */
  const tally = new Float64Array(2);

  // V8 keeps these loops tight only with `| 0` and unary plus on what they read, and one kind of work in each.

  /** (A·x)[at] with u for x[at], and no term along z if `plane` is 0. */
  function applied(
    x: Data,
    at: number,
    u: number,
    pitch: number,
    plane: number,
    cx: number,
    cy: number,
    cz: number,
    leak: number,
  ) {
    const alongX = add(sub(u, x[at - 1]), sub(u, x[at + 1]));
    const alongY = add(sub(u, x[at - pitch]), sub(u, x[at + pitch]));
    const sum = add(add(mul(cx, alongX), mul(cy, alongY)), mul(leak, u));
    return plane === 0 ? sum : add(sum, mul(cz, add(sub(u, x[at - plane]), sub(u, x[at + plane]))));
  }

  const planeOf = (p: BoxParams) => (p.THREE_D ? p.pitch * p.size[1] : 0);
  const leakOf = (p: BoxParams, edge: number) => round(p.reaction + p.diagonal * (edge - 1));

  /** r = b − A·x from `first` up to `end`. */
  function residualRun(
    p: BoxParams,
    x: Data,
    b: Data,
    r: Data,
    first: number,
    end: number,
    edge: number,
    normScale: number,
  ) {
    const pitch = p.pitch | 0,
      plane = planeOf(p) | 0,
      stop = end | 0;
    const cx = +round(p.cx),
      cy = +round(p.cy),
      cz = +round(p.cz),
      leak = +leakOf(p, edge),
      scale = +normScale;
    let squares = 0;
    let size = tally[1];
    for (let at = first | 0; at < stop; at++) {
      const u = x[at];
      const value = sub(b[at], applied(x, at, u, pitch, plane, cx, cy, cz, leak));
      r[at] = value;
      squares += value * scale * (value * scale);
      if (Math.abs(u) > size) size = Math.abs(u);
    }
    tally[0] += squares;
    tally[1] = size;
  }

  /** next = x + ω·D⁻¹(b − A·x), where `known` is as KNOWN in shaders/plain/half-sweep.wgsl. */
  function relaxRun(
    p: BoxParams,
    x: Data,
    b: Data,
    next: Data,
    first: number,
    end: number,
    edge: number,
    known: number,
    stride: number,
  ) {
    const pitch = p.pitch | 0,
      plane = planeOf(p) | 0,
      stop = end | 0,
      step = stride | 0,
      kept = known >> 1;
    const cx = +round(p.cx),
      cy = +round(p.cy),
      cz = +round(p.cz),
      leak = +leakOf(p, edge),
      weight = +round(p.weight / edge);
    if (known === 0) {
      for (let at = first | 0; at < stop; at += step) next[at] = mul(weight, b[at]);
      return;
    }
    for (let at = first | 0; at < stop; at += step) {
      const u = kept === 1 ? x[at] : 0;
      next[at] = add(u, mul(weight, sub(b[at], applied(x, at, u, pitch, plane, cx, cy, cz, leak))));
    }
  }

  // A row's last point has an edge factor of its own.
  return {
    residual(p: BoxParams, x: Data, b: Data, r: Data, normScale: number) {
      tally.fill(0);
      forEachRow(p, (start, edge) => {
        const last = start + p.size[0] - 3;
        residualRun(p, x, b, r, start, last, edge, normScale);
        residualRun(p, x, b, r, last, last + 1, edge * p.edgeDiagonal[0], normScale);
      });
      return tally;
    },
    /** A stride of 2 takes the points of p.colour alone. */
    relax(p: BoxParams, x: Data, b: Data, next: Data, known: number, stride: 1 | 2) {
      forEachRow(p, (start, edge, parity) => {
        const first = start + ((parity ^ p.colour) & (stride - 1));
        const last = start + p.size[0] - 3;
        relaxRun(p, x, b, next, first, last, edge, known, stride);
        if ((last - first) % stride === 0)
          relaxRun(p, x, b, next, last, last + 1, edge * p.edgeDiagonal[0], known, stride);
      });
    },
  };
});
