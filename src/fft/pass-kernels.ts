import shader from '../../shaders/fft/pass.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import type { Pass, Port } from './pass.js';
import { LARGEST_RADIX, smallDft } from './small-dft.js';

function startOf(port: Port, first: number, line: number): number {
  const index = Math.min(first + port.lineStep * line, port.lastLine);
  return port.offset + (index % port.inner) * port.innerStride + Math.floor(index / port.inner) * port.outerStride;
}

/** The CPU has no workgroup memory, so its passes have one stage each. */
export const passKernel = defineKernel({
  shader,
  cpu: perPrecision(({ add, sub, mul, round, precision }) => {
    const dft = smallDft(precision);
    const x = new Float64Array(2 * LARGEST_RADIX);

    function multiply(at: number, re: number, im: number): void {
      const real = x[at];
      x[at] = sub(mul(real, re), mul(x[at + 1], im));
      x[at + 1] = add(mul(real, im), mul(x[at + 1], re));
    }

    return ({ input, output, factors }: Buffers<'input' | 'output' | 'factors' | 'stages'>, pass: Pass) => {
      const { source, target, inputSign, ends, mirrorSigns, foldSigns, shifts } = pass;
      const { mode, span, rest, width, butterflies, inWidth, outWidth, twiddles, before, after } = pass.stages[0];
      const { radix, twiddled, mirrored, folded, premultiplied, postmultiplied } = mode;
      const [realFirst, realEnd, imaginaryFirst, imaginaryEnd] = source.range;
      const [realKept, realKeptEnd, imaginaryKept, imaginaryKeptEnd] = target.range;
      const { step: inStep, imaginaryStep: inImaginaryStep } = source;
      const { step: outStep, imaginaryStep: outImaginaryStep } = target;
      const realGain = round(pass.realGain);
      const imaginaryGain = round(pass.imaginaryGain);
      const gained = realGain !== 1 || imaginaryGain !== 1;
      const weighted = ends[0] !== 1 || ends[1] !== 1;
      const direct = mirrored ? (radix + 1) >> 1 : radix;
      const unfolded = folded ? (radix + 1) >> 1 : radix;
      const results = mode.realInput && folded ? (radix >> 1) + 1 : radix;
      const stride = rest * inWidth;
      const values = pass.inPlace ? output : input;
      // Most stages of a complex transform read and write every value as it is, and get loops with nothing to decide.
      const plainInput = !mirrored && !premultiplied && !mode.realInput;
      const plainOutput = !folded && !postmultiplied && !mode.realOutput && !gained;

      for (let line = 0; line < pass.lines; line++) {
        const realIn = startOf(source, source.realLine, line) | 0;
        const imaginaryIn = (startOf(source, source.imaginaryLine, line) + source.imaginary) | 0;
        const realOut = startOf(target, target.realLine, line) | 0;
        const imaginaryOut = (startOf(target, target.imaginaryLine, line) + target.imaginary) | 0;
        for (let j = 0; j * width < butterflies; j++) {
          for (let k = 0; k < width; k++) {
            const reflected = pass.reflects && k + shifts[1] ? span - k - shifts[1] : k;
            for (let r = 0, at = (j * inWidth + k) * inStep; plainInput && r < radix; r++, at += stride * inStep) {
              x[2 * r] = values[realIn + at];
              x[2 * r + 1] = inputSign * values[imaginaryIn + at];
              const twiddle = 2 * (twiddles + (r - 1) * width + k);
              if (r > 0 && k > 0) multiply(2 * r, factors[twiddle], factors[twiddle + 1]);
            }
            for (let r = 0; !plainInput && r < radix; r++) {
              const mirror = r >= direct;
              const power = mirror ? radix - r : r;
              const index = power * stride + (mirror ? reflected - (j + shifts[0]) * inWidth : j * inWidth + k);
              const hasReal = index >= realFirst && index < realEnd;
              const hasImaginary = index >= imaginaryFirst && index < imaginaryEnd;
              let re = hasReal ? values[realIn + index * inStep] : 0;
              let im = hasImaginary ? inputSign * values[imaginaryIn + index * inImaginaryStep] : 0;
              if (mirror) {
                re *= mirrorSigns[0];
                im *= mirrorSigns[1];
              }
              const weight = weighted ? (index ? 1 : ends[0]) * (index + 1 === realEnd ? ends[1] : 1) : 1;
              x[2 * r] = weight * re;
              x[2 * r + 1] = weight * im;
              if (premultiplied ? hasReal : twiddled && r > 0) {
                const at = 2 * (premultiplied ? before + index : twiddles + (power - 1) * width + k);
                multiply(2 * r, factors[at], mirror ? -factors[at + 1] : factors[at + 1]);
              }
            }
            dft(x, radix);
            for (let q = 0, at = (j * outWidth + k) * outStep; plainOutput && q < radix; q++, at += span * outStep) {
              output[realOut + at] = x[2 * q];
              output[imaginaryOut + at] = x[2 * q + 1];
            }
            for (let q = 0; !plainOutput && q < results; q++) {
              const frequency = k + q * span;
              const fold = q >= unfolded;
              const index = j * outWidth + (fold ? radix * span - frequency - shifts[1] : frequency);
              const hasReal = index >= realKept && index < realKeptEnd;
              if (postmultiplied && hasReal)
                multiply(2 * q, factors[2 * (after + frequency)], factors[2 * (after + frequency) + 1]);
              let re = x[2 * q];
              let im = x[2 * q + 1];
              if (fold) {
                re *= foldSigns[0];
                im *= foldSigns[1];
              }
              if (hasReal) output[realOut + index * outStep] = gained ? mul(realGain, re) : re;
              if (index >= imaginaryKept && index < imaginaryKeptEnd) {
                output[imaginaryOut + index * outImaginaryStep] = gained ? mul(imaginaryGain, im) : im;
              }
            }
          }
        }
      }
    };
  }),
});
