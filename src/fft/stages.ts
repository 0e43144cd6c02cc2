// A Stockham transform. After the stages so far, whose radices multiply to S, a line holds
//
//   U_j[k] = Σ_r x[j + r·period/S]·exp(−2πi·r(k + b)/S),  at index j·width + k,
//
// and a stage of radix R makes U'_j[k + q·S] = Σ_r exp(−2πi·rq/R)·exp(−2πi·r(k + b)/RS)·U_(j + r·rest)[k].
// A symmetry of x carries over to U, so that half the butterflies of each stage are enough:
//
//   real       U_j[−k] = conj U_j[k]
//   hermitian  U_−j[k] = conj U_j[k]
//   even, odd  U_(−j − 2a)[−k − 2b] = ±U_j[k]
//
// Unlike the usual foldings of a sine transform into a shorter FFT, this is as accurate as the complex transform.
import type { FactorTable } from './factor-table.js';
import { isTrig, unitRoot, type Symmetry } from './symmetry.js';

/** What a stage's code depends on. Lengths are not among it, so transforms share pipelines. */
export interface StageMode {
  radix: number;
  twiddled: boolean;
  /** r runs from −R/2, and inputs with r < 0 are read from their mirror images. */
  mirrored: boolean;
  /** Outputs with q ≥ R/2 are written to their mirror images. */
  folded: boolean;
  realInput: boolean;
  realOutput: boolean;
  /** Whether inputs are multiplied by the factors at `before`, and outputs by those at `after`. */
  premultiplied?: boolean;
  postmultiplied?: boolean;
}

export interface Stage {
  mode: StageMode;
  /** S, and period / RS. */
  span: number;
  rest: number;
  /** The values of k that have a butterfly, and the butterflies of a line. */
  width: number;
  butterflies: number;
  /** The values of k that are stored before the stage and after it. */
  inWidth: number;
  outWidth: number;
  /** The complex values that it leaves in a line. */
  size: number;
  /** Places in the factor table. The twiddle of input r is at twiddles + (|r| − 1)·width + k. */
  twiddles: number;
  before: number;
  after: number;
}

export function planStages(symmetry: Symmetry, radices: number[], table: FactorTable): Stage[] {
  const { form, period, shifts } = symmetry;
  const halfOf = (count: number, shift = 0) => Math.floor((count - shift) / 2) + 1;
  const storedOf = (span: number) => (form === 'real' ? halfOf(span) : span);
  const mirrored = form === 'hermitian' || isTrig(symmetry);
  let nextSpan = 1;
  return radices.map((radix, index) => {
    const span = nextSpan;
    nextSpan *= radix;
    const rest = period / nextSpan;
    const last = index === radices.length - 1;
    const folded = form === 'real' || (last && isTrig(symmetry));
    const twiddled = span > 1 || shifts[1] > 0;
    const postmultiplied = last && shifts[0] > 0;
    const realInput = form === 'real' && index === 0;
    const realOutput = form === 'hermitian' && last;
    const width = folded ? halfOf(span, shifts[1]) : span;
    const rows = mirrored ? halfOf(rest, shifts[0]) : rest;
    const powers = twiddled ? (mirrored ? radix >> 1 : radix - 1) : 0;
    const twiddle = (i: number) =>
      unitRoot((Math.floor(i / width) + 1) * (2 * (i % width) + shifts[1]), 2 * span * radix);
    return {
      mode: { radix, twiddled, mirrored, folded, realInput, realOutput, postmultiplied },
      span,
      rest,
      width,
      butterflies: rows * width,
      inWidth: storedOf(span),
      outWidth: storedOf(nextSpan),
      size: rows * storedOf(nextSpan),
      twiddles: table.reserve(powers * width, twiddle),
      before: 0,
      // X[k] = exp(−2πi·a(k + b) / period)·U_0[k]
      after: table.reserve(postmultiplied ? period : 0, (k) => unitRoot(2 * k + shifts[1], 4 * period)),
    };
  });
}
