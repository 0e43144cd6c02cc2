// The twin takes one line at a time through all the stages, between two vectors that stand in for workgroup memory.
// What the shader does as it loads and stores a value, such as scaling and folding, is a loop of its own here.
import shader from '../../shaders/fft/pass.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';
import { butterflies } from './butterflies.js';
import type { Pass, Port } from './pass.js';
import type { Stage } from './stages.js';

const periodOf = ({ mode, span, rest }: Stage) => mode.radix * span * rest;

/** The length of each of those vectors. */
export const residentLength = ([stage]: Stage[]) => 2 * periodOf(stage);

function startOf(port: Port, first: number, line: number): number {
  const index = Math.min(first + port.lineStep * line, port.lastLine);
  return (
    (port.offset + (index % port.inner) * port.innerStride + Math.floor(index / port.inner) * port.outerStride) | 0
  );
}

/** Whether a port's lines are whole and interleaved, so that butterflies can work on them where they lie. */
const isPlain = ({ step, imaginary, range }: Port, period: number) =>
  step === 2 && imaginary === 1 && range[0] === 0 && range[2] === 0 && range[3] === period;

export const passKernel = defineKernel({
  shader,
  cpu: perPrecision(({ add, sub, mul, round, precision }) => {
    const runButterflies = butterflies(precision);

    /** Reads `count` complex values, of which those that the port does not hold are 0. */
    function gather({ source, inputSign, ends }: Pass, line: number, values: Data, x: Data, count: number) {
      const { range } = source;
      const step = source.step | 0,
        imaginaryStep = source.imaginaryStep | 0,
        sign = +inputSign;
      const first = range[0] | 0,
        end = range[1] | 0,
        imaginaryFirst = range[2] | 0,
        imaginaryEnd = range[3] | 0;
      let real = (startOf(source, source.realLine, line) + first * step) | 0;
      let imaginary = (startOf(source, source.imaginaryLine, line) + source.imaginary + first * imaginaryStep) | 0;
      x.fill(0, 0, 2 * first).fill(0, 2 * end, 2 * count);
      for (let i = first, to = 2 * i; i < end; i++, to += 2, real += step, imaginary += imaginaryStep) {
        x[to] = values[real];
        if (i >= imaginaryFirst && i < imaginaryEnd) x[to + 1] = sign * values[imaginary];
        else x[to + 1] = 0;
      }
      for (let part = 0; part < 2; part++) {
        x[part] *= ends[0];
        x[part + 2 * (end - 1)] *= ends[1];
      }
    }

    function scatter(pass: Pass, line: number, x: Data, output: Data) {
      const { target } = pass;
      const { range } = target;
      const step = target.step | 0,
        imaginaryStep = target.imaginaryStep | 0;
      const first = range[0] | 0,
        end = range[1] | 0,
        imaginaryFirst = range[2] | 0,
        imaginaryEnd = range[3] | 0;
      let real = (startOf(target, target.realLine, line) + first * step) | 0;
      let imaginary = (startOf(target, target.imaginaryLine, line) + target.imaginary + first * imaginaryStep) | 0;
      const realGain = +round(pass.realGain),
        imaginaryGain = +round(pass.imaginaryGain);
      for (let i = first, from = 2 * i; i < end; i++, from += 2, real += step, imaginary += imaginaryStep) {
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

    /** Moves the upper half of each butterfly's outputs to their mirror images. */
    function fold({ mode, span, width, butterflies }: Stage, { shifts, foldSigns }: Pass, x: Data) {
      const row = (2 * mode.radix * span) | 0,
        end = (row * (butterflies / width)) | 0,
        count = width | 0;
      const realSign = +foldSigns[0],
        imaginarySign = +foldSigns[1];
      for (let q = (mode.radix + 1) >> 1; q < mode.radix; q++) {
        const first = (2 * q * span) | 0,
          image = (row - first - 2 * shifts[1]) | 0;
        for (let start = 0; start < end; start += row) {
          for (let k = 0, from = start + first, to = start + image; k < count; k++, from += 2, to -= 2) {
            x[to] = realSign * x[from];
            x[to + 1] = imaginarySign * x[from + 1];
          }
        }
      }
    }

    return (buffers: Buffers<'input' | 'output' | 'factors' | 'stages' | 'resident' | 'spare'>, pass: Pass) => {
      const { output, factors, resident, spare } = buffers;
      const { stages, source, target } = pass;
      const input = pass.inPlace ? output : buffers.input;
      const [opening, closing] = [stages[0], stages[stages.length - 1]];
      const period = periodOf(opening);
      const plain = !opening.mode.mirrored && !opening.mode.premultiplied && !closing.mode.folded;
      const gathers = !(plain && isPlain(source, period) && pass.inputSign === 1);
      const scatters = !(plain && isPlain(target, period) && pass.realGain === 1 && pass.imaginaryGain === 1);

      for (let line = 0; line < pass.lines; line++) {
        let x = gathers ? resident : input;
        let from = gathers ? 0 : startOf(source, source.realLine, line);
        if (gathers) gather(pass, line, input, x, opening.mode.mirrored ? (period >> 1) + 1 : period);
        for (const stage of stages) {
          const { mode, span, width } = stage;
          const delivers = stage === closing && !scatters;
          const y = delivers ? output : x === resident ? spare : resident;
          const to = delivers ? startOf(target, target.realLine, line) : 0;
          if (mode.premultiplied)
            multiply(x, from, factors, stage.before, stage === opening ? source.range[1] : period);
          runButterflies(stage, pass, factors, x, from, y, to);
          if (mode.postmultiplied && !mode.folded) multiply(y, to, factors, stage.after, target.range[1]);
          for (let at = 0; mode.postmultiplied && mode.folded && at < period; at += span) {
            multiply(y, to + 2 * at, factors, stage.after + at, width);
          }
          if (mode.folded) fold(stage, pass, y);
          x = y;
          from = to;
        }
        if (scatters) scatter(pass, line, x, output);
      }
    };
  }),
});
