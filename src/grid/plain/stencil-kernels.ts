// The 5- and 7-point stencil on a BoxGrid.
import halfSweepShader from '../../../shaders/plain/half-sweep.wgsl';
import jacobiShader from '../../../shaders/plain/jacobi.wgsl';
import productShader from '../../../shaders/plain/product.wgsl';
import residualShader from '../../../shaders/plain/residual.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import { SIZE } from '../../kernels/flat.js';
import { dotProduct } from '../../kernels/reductions.js';
import { diagonalOf, edgeDiagonalOf, pitchOf, type BoxGrid } from './box-grid.js';

function boxParams(grid: BoxGrid, omega: number, strips: number, rows: number, extent: [number, number]) {
  const { size, conductance, reaction } = grid;
  const bands = Math.ceil(extent[0] / rows);
  const diagonal = diagonalOf(grid);
  return {
    threads: strips * bands * extent[1],
    size,
    edgeDiagonal: edgeDiagonalOf(grid),
    pitch: pitchOf(grid),
    cx: conductance[0],
    cy: conductance[1],
    cz: conductance[2],
    reaction,
    weight: omega / diagonal,
    diagonal,
    strips,
    bands,
    rows,
    colour: 0,
    UNIT: grid.unit,
    THREE_D: size[2] > 1,
  };
}

export type BoxParams = ReturnType<typeof boxParams>;

/** For the kernels that write every row, a group of four at a time. */
export function marchParams(tuning: Tuning, grid: BoxGrid, omega = 1): BoxParams {
  const [, ny, nz] = grid.size;
  const strips = pitchOf(grid) / 4;
  return boxParams(grid, omega, strips, shareOf(tuning, strips * ny * nz, tuning.rows), [ny, nz]);
}

export function halfSweepParams(tuning: Tuning, grid: BoxGrid, omega: number): BoxParams {
  const [nx, ny, nz] = grid.size;
  const strips = Math.ceil((nx - 2) / 2);
  const rows = 4 * shareOf(tuning, (strips * ny * nz) / 4, tuning.rows / 2);
  return boxParams(grid, omega, strips, rows, [ny - 2, Math.max(1, nz - 2)]);
}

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

/** line[i] = (A·x)[start + i] for i = first, first + stride, … along one row. */
const applyRow = perPrecision(
  ({ add, sub, mul, round }) =>
    (p: BoxParams, x: Data, start: number, edge: number, line: Float64Array, first: number, stride: number) => {
      const { pitch, UNIT, THREE_D } = p;
      const plane = pitch * p.size[1];
      const cx = round(p.cx);
      const cy = round(p.cy);
      const cz = round(p.cz);
      const leak = round(p.reaction + p.diagonal * (edge - 1));
      const lastLeak = round(p.reaction + p.diagonal * (edge * p.edgeDiagonal[0] - 1));
      for (let i = first, last = line.length - 1; i <= last; i += stride) {
        const at = start + i;
        const u = x[at];
        const alongX = add(sub(u, x[at - 1]), sub(u, x[at + 1]));
        const alongY = add(sub(u, x[at - pitch]), sub(u, x[at + pitch]));
        let sum = UNIT ? add(alongX, alongY) : add(mul(cx, alongX), mul(cy, alongY));
        if (THREE_D) sum = add(sum, mul(cz, add(sub(u, x[at - plane]), sub(u, x[at + plane]))));
        line[i] = UNIT ? sum : add(sum, mul(i === last ? lastLeak : leak, u));
      }
    },
);

const newLine = (p: BoxParams) => new Float64Array(p.size[0] - 2);

/** The values of OUTPUT in shaders/plain/residual.wgsl. */
export const RESIDUAL_OUTPUT = { none: 0, narrow: 1, wide: 2, inPlace: 3 };

type MarchBuffers<Name extends string> = Buffers<'x' | 'xValues' | Name>;

export const residualKernel = defineKernel({
  shader: residualShader,
  cpu: perPrecision(
    ({ sub, precision }) =>
      (
        { x, b, narrow, wide, partials, peaks }: MarchBuffers<'b' | 'narrow' | 'wide' | 'partials' | 'peaks'>,
        p: BoxParams & { OUTPUT: number; MEASURES: boolean },
        normScale: number,
      ) => {
        const [rhs, r, line, apply] = [b ?? narrow, narrow ?? wide, newLine(p), applyRow(precision)];
        // Scratch that levels share holds another grid's values on this one's border.
        if (b && !p.MEASURES) r.fill(0, 0, p.pitch * p.size[1] * p.size[2]);
        let [total, largest] = [0, 0];
        forEachRow(p, (start, edge) => {
          apply(p, x, start, edge, line, 0, 1);
          let sum = 0;
          let size = largest;
          for (let i = 0; i < line.length; i++) {
            const value = sub(rhs[start + i], line[i]);
            if (r) r[start + i] = value;
            sum += value * normScale * (value * normScale);
            if (Math.abs(x[start + i]) > size) size = Math.abs(x[start + i]);
          }
          total += sum;
          largest = size;
        });
        if (!p.MEASURES) return;
        partials[0] = total;
        peaks[SIZE] = Math.max(peaks[SIZE], largest);
      },
  ),
});

export const productKernel = defineKernel({
  shader: productShader,
  cpu:
    (precision) =>
    ({ x, y, partials }: MarchBuffers<'y' | 'partials'>, p: BoxParams) => {
      const line = newLine(p);
      forEachRow(p, (start, edge) => {
        applyRow(precision)(p, x, start, edge, line, 0, 1);
        y.set(line, start);
      });
      partials[0] = dotProduct(precision)(x, y, x.length);
    },
});

/** next = x + ω·D⁻¹(b − A·x) at every point or at one colour; `known` is as KNOWN in shaders/plain/half-sweep.wgsl. */
const relax = perPrecision(
  ({ add, sub, mul, round, precision }) =>
    (p: BoxParams, b: Data, x: Data, next: Data, known: number, colour?: number) => {
      const [line, apply, stride] = [newLine(p), applyRow(precision), colour === undefined ? 1 : 2];
      const last = line.length - 1;
      forEachRow(p, (start, edge, parity) => {
        const first = colour === undefined ? 0 : parity ^ colour;
        const weight = round(p.weight / edge);
        const lastWeight = round(p.weight / (edge * p.edgeDiagonal[0]));
        if (known === 1) for (let i = first; i <= last; i += stride) x[start + i] = 0;
        if (known > 0) apply(p, x, start, edge, line, first, stride);
        for (let i = first; i <= last; i += stride) {
          const change = mul(i === last ? lastWeight : weight, sub(b[start + i], line[i]));
          next[start + i] = known === 2 ? add(x[start + i], change) : change;
        }
      });
    },
);

export const jacobiKernel = defineKernel({
  shader: jacobiShader,
  cpu:
    (precision) =>
    ({ b, x, next }: MarchBuffers<'b' | 'next'>, p: BoxParams & { FROM_ZERO: boolean }) => {
      next.fill(0, 0, p.pitch * p.size[1] * p.size[2]);
      relax(precision)(p, b, x, next, p.FROM_ZERO ? 0 : 2);
    },
});

export const halfSweepKernel = defineKernel({
  shader: halfSweepShader,
  updates: ['x'],
  cpu:
    (precision) =>
    ({ b, x }: Buffers<'b' | 'x'>, p: BoxParams & { KNOWN: number }) =>
      relax(precision)(p, b, x, x, p.KNOWN, p.colour),
});
