// The parameters of one pass over memory, for shaders/fft/pass.wgsl and its twin.
import type { Stage } from './stages.js';

/** Line l starts at offset + (l mod inner)·innerStride + ⌊l / inner⌋·outerStride. All count real values. */
export interface Lines {
  offset: number;
  inner: number;
  innerStride: number;
  outerStride: number;
  /** From one element of a line to the next. */
  step: number;
}

/** Complex lines within real ones: the parts may be interleaved, at opposite ends of a line, or in two lines. */
export interface Port extends Lines {
  /** Where a line's imaginary parts start, and their step. */
  imaginary: number;
  imaginaryStep: number;
  /** Complex line c has its real parts in line min(realLine + c·lineStep, lastLine), and its imaginary ones likewise. */
  realLine: number;
  imaginaryLine: number;
  lineStep: number;
  lastLine: number;
  /** The first index and the end of the real parts that exist, then of the imaginary ones. The rest read as 0. */
  range: number[];
}

export interface Pass {
  stages: Stage[];
  lines: number;
  /** The neighbouring lines that neighbouring threads take. */
  across: number;
  source: Port;
  target: Port;
  /** Whether the source is in the output vector. */
  inPlace: boolean;
  /** Multiplies the imaginary parts of the source. */
  inputSign: number;
  /** Multiply the first and the last value of each source line. */
  ends: number[];
  realGain: number;
  imaginaryGain: number;
  /** Multiply the two parts of a mirrored input, and of a folded output. */
  mirrorSigns: number[];
  foldSigns: number[];
  /** 2a and 2b. */
  shifts: number[];
  /** Whether a mirror image has −k for k. */
  reflects: boolean;
}

/** A pass from scratch to scratch, which holds lines of `size` complex values in tiles of `across` interleaved lines. */
export function innerPass(stages: Stage[], lines: number, across: number, size: number): Pass {
  const step = 2 * across;
  const scratch: Port = {
    offset: 0,
    inner: across,
    innerStride: 2,
    outerStride: step * size,
    step,
    imaginary: 1,
    imaginaryStep: step,
    realLine: 0,
    imaginaryLine: 0,
    lineStep: 1,
    lastLine: lines - 1,
    range: [0, size, 0, size],
  };
  const ones = [1, 1];
  return {
    stages,
    lines,
    across,
    source: scratch,
    target: scratch,
    inPlace: false,
    inputSign: 1,
    ends: ones,
    realGain: 1,
    imaginaryGain: 1,
    mirrorSigns: ones,
    foldSigns: ones,
    shifts: [0, 0],
    reflects: false,
  };
}
