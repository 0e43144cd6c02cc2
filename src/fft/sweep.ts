// A sweep transforms every line along one axis. This file says what its first pass reads and its last one writes.
import type { Lines, Pass, Port } from './pass.js';
import type { Plan } from './plan.js';
import { isTrig, type FftKind, type Symmetry } from './symmetry.js';

export interface Sweep {
  kind: FftKind;
  length: number;
  inverse: boolean;
  /** The number of lines. */
  count: number;
  source: Lines;
  target: Lines;
  /** The ways in which it will be run: from one vector to another (false), and within one vector (true). */
  inPlace: boolean[];
  /** Lets a sine or cosine transform take two lines as one complex line. Their rounding errors then mix. */
  paired?: boolean;
  /** Stores a real line's spectrum in the line's own length: the real part of mode k at k, the imaginary at −k. */
  packed?: boolean;
  /** Multiply the first and the last input of each line, where they lie on the mirrors of a sine or cosine transform. */
  ends?: number[];
}

export const linesPerTransform = (sweep: Sweep, symmetry: Symmetry, plan: Plan) =>
  sweep.paired && isTrig(symmetry) && !plan.chirped ? 2 : 1;

/** What every pass of the sweep shares, what only the first has, and what only the last, from complex line `from` on. */
export function sweepEdges(sweep: Sweep, symmetry: Symmetry, plan: Plan, from: number): Partial<Pass>[] {
  const { form, period, shifts, inputs, outputs } = symmetry;
  const trig = isTrig(symmetry);
  const lineStep = linesPerTransform(sweep, symmetry, plan);
  const first = from * lineStep;

  function portOf(lines: Lines, [start, end]: number[], real: boolean, spectrum: boolean): Port {
    const { step } = lines;
    const packed = spectrum && sweep.packed;
    // Modes 0 and n/2 of a real line are real: their imaginary parts are never read, nor stored if packed.
    const imaginaryRange = packed || (spectrum && sweep.inverse) ? [1, Math.ceil(period / 2)] : [start, end];
    return {
      ...lines,
      offset: lines.offset - start * step,
      imaginary: packed ? period * step : trig || real ? 0 : 1,
      imaginaryStep: packed ? -step : step,
      realLine: first,
      imaginaryLine: first + lineStep - 1,
      lineStep,
      lastLine: sweep.count - 1,
      range: [start, end, ...(real ? [0, 0] : imaginaryRange)],
    };
  }

  const realLines = trig && plan.chirped;
  const source = portOf(sweep.source, inputs, realLines || form === 'real', form === 'hermitian');
  const target = portOf(sweep.target, outputs, realLines || form === 'hermitian', form === 'real');
  // An inverse is the conjugate of the transform of the conjugate.
  const conjugate = sweep.inverse && !trig ? -1 : 1;
  // The sum over an odd sequence is −i times its sine transform.
  const turned = form === 'odd' && !plan.chirped;
  if (turned) [target.realLine, target.imaginaryLine] = [target.imaginaryLine, target.realLine];
  const gain = sweep.inverse ? 1 / period : 1;
  const parity = form === 'odd' ? -1 : 1;
  const foldParity = shifts[0] ? -parity : parity;
  const mirrors = trig
    ? { mirrorSigns: [parity, parity], foldSigns: [foldParity, foldParity], shifts, reflects: true }
    : { mirrorSigns: [1, -1], foldSigns: [1, -1] };
  return [
    mirrors,
    { source, inputSign: conjugate, ends: sweep.ends ?? [1, 1] },
    { target, realGain: gain, imaginaryGain: turned ? -gain : conjugate * gain },
  ];
}
