// The stages of one line's transform: mixed radix where the period allows it, and otherwise Bluestein's convolution.
import { FactorTable } from './factor-table.js';
import { passKernel } from './pass-kernels.js';
import { innerPass } from './pass.js';
import { convenientLength, cpuRadices, factorise, type Radices } from './radices.js';
import { planStages, type Stage } from './stages.js';
import { isTrig, symmetryOf, unitRoot, type Symmetry } from './symmetry.js';

export interface Plan {
  stages: Stage[];
  table: FactorTable;
  /** Whether it is a convolution, whose stages know no symmetry. */
  chirped: boolean;
  /** The most complex values of a line between two stages. */
  size: number;
}

export function planTransform(symmetry: Symmetry, radices: Radices): Plan {
  const table = new FactorTable();
  const factors = factorise(symmetry.period, radices);
  const stages = factors ? planStages(symmetry, factors, table) : planConvolution(symmetry, radices, table);
  return { stages, table, chirped: !factors, size: Math.max(0, ...stages.slice(0, -1).map(({ size }) => size)) };
}

/**
 * With c(m) = exp(−πi·m²/period), the term of t and k is c(t + a + k + b) / c(t + a) / c(k + b). A sum over a function
 * of t + k takes two forward transforms. Of a symmetric input, the stored half counts twice and the real part is kept.
 */
function planConvolution(symmetry: Symmetry, radices: Radices, table: FactorTable): Stage[] {
  const { form, period, shifts, inputs, outputs } = symmetry;
  const length = convenientLength(inputs[1] + outputs[1] - 1, radices);
  const first = planStages(symmetryOf('complex', length), factorise(length, radices)!, table);
  const stages = [...first, ...first].map((stage) => ({ ...stage, mode: { ...stage.mode } }));
  // The square of 2m is taken in two parts, because it may be beyond 2⁵³.
  const modulus = 8 * period;
  const square = (twice: number) => (((twice * (twice >> 14)) % modulus) * 2 ** 14 + twice * (twice & 16383)) % modulus;
  const halved = form === 'hermitian' || isTrig(symmetry);
  let spectrum: Float64Array | undefined;

  const [opening, middle, closing] = [stages[0], stages[first.length], stages.at(-1)!];
  opening.mode.premultiplied = middle.mode.premultiplied = closing.mode.postmultiplied = true;
  opening.mode.realInput = form === 'real' || isTrig(symmetry);
  closing.mode.realOutput = halved;
  opening.before = table.reserve(inputs[1], (t) => {
    const twice = 2 * t + shifts[0];
    return unitRoot(-square(twice), modulus).map((part) => (halved && twice % period ? 2 * part : part));
  });
  middle.before = table.reserve(length, (k) => {
    spectrum ??= reversedSpectrum(length, (m) => unitRoot(square(2 * m + shifts[0] + shifts[1]), modulus));
    return [spectrum[2 * k] / length, spectrum[2 * k + 1] / length];
  });
  const quarterTurn = form === 'odd' ? modulus / 4 : 0;
  closing.after = table.reserve(outputs[1], (k) => unitRoot(-square(2 * k + shifts[1]) - quarterTurn, modulus));
  return stages;
}

/** The transform, in f64, of the sequence that has `value(m)` at −m. */
export function reversedSpectrum(length: number, value: (m: number) => number[]): Float64Array {
  const sequence = new FactorTable();
  sequence.reserve(length, (index) => value((length - index) % length));
  const { stages, table } = planTransform(symmetryOf('complex', length), cpuRadices);
  const factors = table.compute();
  const [output, spare] = [sequence.compute(), new Float64Array(2 * length)];
  const buffers = { input: output, output, factors, stages: factors, resident: spare.slice(), spare };
  passKernel.cpu!('f64')(buffers, innerPass(stages, 1, 1, length), 1);
  return output;
}
