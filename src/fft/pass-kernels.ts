// The twin takes one line at a time through all the stages, between two vectors that stand in for workgroup memory.
// What the shader does as it loads and stores a value, such as mirroring and folding, is a loop of its own here.
import shader from '../../shaders/fft/pass.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';
import { butterflies, rowsOf } from './butterflies.js';
import type { Pass, Port } from './pass.js';
import type { Stage } from './stages.js';

const periodOf = ({ mode, span, rest }: Stage) => mode.radix * span * rest;

/** Where a line starts in those two vectors: mirror images lie before it. */
const originOf = (stage: Stage) => (stage.mode.mirrored ? 2 * (periodOf(stage) >> 1) : 0);

/** The length of each. */
export const residentLength = ([stage]: Stage[]) => originOf(stage) + 2 * periodOf(stage);

function startOf(port: Port, first: number, line: number): number {
  const index = Math.min(first + port.lineStep * line, port.lastLine);
  return (port.offset + (index % port.inner) * port.innerStride + Math.floor(index / port.inner) * port.outerStride) | 0;
}

/** Whether a port's lines are whole and interleaved, so that butterflies can work on them where they lie. */
const isPlain = ({ step, imaginary, range }: Port, period: number) =>
  step === 2 && imaginary === 1 && range[0] === 0 && range[2] === 0 && range[3] === period;

export const passKernel = defineKernel({
  shader,
  cpu: perPrecision(({ add, sub, mul, round, precision }) => {
    const runButterflies = butterflies(precision);

    /** Reads `count` complex values, of which those that the port does not hold are 0. */
    function gather({ source, inputSign, ends }: Pass, line: number, values: Data, x: Data, at: number, count: number) {
      const { range } = source;
      const step = source.step | 0, imaginaryStep = source.imaginaryStep | 0, sign = +inputSign;
      const first = range[0] | 0, end = range[1] | 0, imaginaryFirst = range[2] | 0, imaginaryEnd = range[3] | 0;
      let real = (startOf(source, source.realLine, line) + first * step) | 0;
      let imaginary = (startOf(source, source.imaginaryLine, line) + source.imaginary + first * imaginaryStep) | 0;
      x.fill(0, at, at + 2 * first).fill(0, at + 2 * end, at + 2 * count);
      for (let i = first, to = (at + 2 * i) | 0; i < end; i++, to += 2, real += step, imaginary += imaginaryStep) {
        x[to] = values[real];
        if (i >= imaginaryFirst && i < imaginaryEnd) x[to + 1] = sign * values[imaginary];
        else x[to + 1] = 0;
      }
      for (let part = at; part < at + 2; part++) {
        x[part] *= ends[0];
        x[part + 2 * (end - 1)] *= ends[1];
      }
    }

    function scatter(pass: Pass, line: number, x: Data, at: number, output: Data) {
      const { target } = pass;
      const { range } = target;
      const step = target.step | 0, imaginaryStep = target.imaginaryStep | 0;
      const first = range[0] | 0, end = range[1] | 0, imaginaryFirst = range[2] | 0, imaginaryEnd = range[3] | 0;
      let real = (startOf(target, target.realLine, line) + first * step) | 0;
      let imaginary = (startOf(target, target.imaginaryLine, line) + target.imaginary + first * imaginaryStep) | 0;
      const realGain = +round(pass.realGain), imaginaryGain = +round(pass.imaginaryGain);
      for (let i = first, from = (at + 2 * i) | 0; i < end; i++, from += 2, real += step, imaginary += imaginaryStep) {
        output[real] = mul(realGain, x[from]);
        if (i >= imaginaryFirst && i < imaginaryEnd) output[imaginary] = mul(imaginaryGain, x[from + 1]);
      }
    }

    /** Multiplies `count` complex values of x by the factors from `first` on. */
    function multiply(x: Data, at: number, factors: Data, first: number, count: number) {
      for (let i = 2 * first; i < 2 * (first + count); i += 2, at += 2) {
        const re = x[at];
        x[at] = sub(mul(re, factors[i]), mul(x[at + 1], factors[i + 1]));
        x[at + 1] = add(mul(re, factors[i + 1]), mul(x[at + 1], factors[i]));
      }
    }

    /** Copies `count` complex values within x, each part with its sign. */
    function reflect(x: Data, from: number, fromStep: number, to: number, toStep: number, count: number, signs: number[]) {
      const realSign = +signs[0];
      const imaginarySign = +signs[1];
      for (let n = count | 0, i = from | 0, o = to | 0; n > 0; n--, i = (i + fromStep) | 0, o = (o + toStep) | 0) {
        x[o] = realSign * x[i];
        x[o + 1] = imaginarySign * x[i + 1];
      }
    }

    /** Writes the rows j < 0 that the stage reads: U_(−j − 2a)[k] is U_j[k] or U_j[−k − 2b], but for signs. */
    function mirror(stage: Stage, { shifts, reflects, mirrorSigns }: Pass, x: Data, origin: number) {
      const { mode, span, rest, width } = stage;
      const row = 2 * span;
      const rows = rowsOf(stage);
      // These go column by column: all if that is the longer loop, and k = 0 where it is its own image.
      const columns = rows > width ? width : reflects && !shifts[1] ? 1 : 0;
      const imageOf = (k: number) => 2 * (reflects && k + shifts[1] ? span - k - shifts[1] : k);
      for (let r = 1; 2 * r <= mode.radix; r++) {
        const from = origin + (r * rest - shifts[0]) * row;
        const to = origin - r * rest * row;
        for (let k = 0; k < columns; k++) reflect(x, from + imageOf(k), -row, to + 2 * k, row, rows, mirrorSigns);
        for (let j = 0; columns < width && j < rows; j++) {
          const image = from - j * row + imageOf(columns);
          reflect(x, image, reflects ? -2 : 2, to + j * row + 2 * columns, 2, width - columns, mirrorSigns);
        }
      }
    }

    /** Moves the upper half of each butterfly's outputs to their mirror images. */
    function fold(stage: Stage, { shifts, foldSigns }: Pass, x: Data, origin: number) {
      const { mode, span, width } = stage;
      const row = 2 * mode.radix * span;
      const rows = rowsOf(stage);
      for (let q = (mode.radix + 1) >> 1; q < mode.radix; q++) {
        const from = origin + 2 * q * span;
        const to = origin + row - 2 * (q * span + shifts[1]);
        if (rows > width) for (let k = 0; k < width; k++) reflect(x, from + 2 * k, row, to - 2 * k, row, rows, foldSigns);
        else for (let j = 0; j < rows; j++) reflect(x, from + j * row, 2, to + j * row, -2, width, foldSigns);
      }
    }

    return (buffers: Buffers<'input' | 'output' | 'factors' | 'stages' | 'resident' | 'spare'>, pass: Pass) => {
      const { output, factors, resident, spare } = buffers;
      const { stages, source, target } = pass;
      const input = pass.inPlace ? output : buffers.input;
      const [opening, closing] = [stages[0], stages[stages.length - 1]];
      const [period, origin] = [periodOf(opening), originOf(opening)];
      const plain = !opening.mode.mirrored && !opening.mode.premultiplied && !closing.mode.folded;
      const gathers = !(plain && isPlain(source, period) && pass.inputSign === 1);
      const scatters = !(plain && isPlain(target, period) && pass.realGain === 1 && pass.imaginaryGain === 1);

      for (let line = 0; line < pass.lines; line++) {
        let x = gathers ? resident : input;
        let from = gathers ? origin : startOf(source, source.realLine, line);
        if (gathers) gather(pass, line, input, x, from, origin ? origin / 2 + 1 : period);
        for (const stage of stages) {
          const { mode, span, width } = stage;
          const delivers = stage === closing && !scatters;
          const y = delivers ? output : x === resident ? spare : resident;
          const to = delivers ? startOf(target, target.realLine, line) : origin;
          if (mode.premultiplied) multiply(x, from, factors, stage.before, stage === opening ? source.range[1] : period);
          if (mode.mirrored) mirror(stage, pass, x, from);
          runButterflies(stage, factors, x, from, y, to);
          if (mode.postmultiplied && !mode.folded) multiply(y, to, factors, stage.after, target.range[1]);
          for (let at = 0; mode.postmultiplied && mode.folded && at < period; at += span) {
            multiply(y, to + 2 * at, factors, stage.after + at, width);
          }
          if (mode.folded) fold(stage, pass, y, to);
          x = y;
          from = to;
        }
        if (scatters) scatter(pass, line, x, from, output);
      }
    };
  }),
});
