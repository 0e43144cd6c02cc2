// From the fields to the stencil, the lift and the held values. The twins are the host's own discretisation.
import captureShader from '../../../shaders/grid/live/capture.wgsl';
import classifyShader from '../../../shaders/grid/live/classify.wgsl';
import leaksShader from '../../../shaders/grid/live/leaks.wgsl';
import linksShader from '../../../shaders/grid/live/links.wgsl';
import resetShader from '../../../shaders/grid/live/reset.wgsl';
import { defineKernel, type Buffers, type Data } from '../../backend/kernel.js';
import { exponentOf, largestMagnitude } from '../../base/precision.js';
import type { Description } from '../../discretisation/description.js';
import { FiniteVolumes } from '../../discretisation/finite-volumes.js';
import { collectHeldValues } from '../../discretisation/held-values.js';
import { buildStencil, findUnknowns } from '../../discretisation/stencil.js';
import { spacingExponentOf, unpack, type Captured } from './box.js';
import { FACT, floatsOf, FREE, HELD, SOLID } from './facts.js';

export const resetKernel = defineKernel<'facts'>({
  shader: resetShader,
  cpu:
    () =>
    ({ facts }) =>
      facts.fill(0, FACT.invalid)[FACT.version]++,
});

type CaptureParams = Record<
  'groups' | 'flag' | 'peak' | 'first' | 'width' | 'start' | 'stride' | 'extraStride',
  number
> & {
  strides: number[];
  words: number;
};

export const captureKernel = defineKernel<'facts' | 'source' | 'extra' | 'copy', CaptureParams>({
  shader: captureShader,
  cpu:
    () =>
    ({ facts, source, extra, copy }, p) => {
      const least = p.peak === FACT.kPeak ? 2e-38 : p.peak ? 0 : -Infinity;
      const range = Float32Array.of(0, Infinity);
      for (let n = 0; n < p.groups; n++) {
        const value = source[p.first + p.strides[0] * (n % p.width) + p.strides[1] * Math.floor(n / p.width)];
        if (!Number.isFinite(value) || value < least) facts[FACT.invalid] |= p.flag;
        const sum = (copy[p.start + p.stride * n] = value + (extra?.[n * p.extraStride] ?? 0));
        range.set([Math.max(range[0], sum), Math.min(range[1], sum)]);
      }
      if (p.peak) floatsOf(facts)[p.peak] = range[0];
      if (p.peak === FACT.kPeak) facts[FACT.kLeast] = ~new Uint32Array(range.buffer)[1];
    },
});

interface BoxParams {
  description: Description;
  unitExponent: number;
  choosesUnit: boolean;
  flag: number;
}

type ClassifyName = 'facts' | 'source' | 'sides' | 'solid' | 'fixed' | 'kinds' | 'held' | 'rowScale';

export const classifyKernel = defineKernel<ClassifyName, BoxParams>({
  shader: classifyShader,
  cpu:
    () =>
    ({ facts, source, sides, kinds, held, rowScale, ...masks }, { description, choosesUnit, flag }) => {
      const { grid } = description;
      const peaks = floatsOf(facts);
      const exponents = [exponentOf(peaks[FACT.kPeak]) + spacingExponentOf(grid), exponentOf(peaks[FACT.cPeak])];
      if (choosesUnit) facts[FACT.unit] = Math.max(...exponents);
      const at = (values: Data, index: number) => values[values.length < grid.points ? 0 : index];
      const [solid, where] = [masks.solid, masks.fixed].map((words) =>
        new Uint8Array(grid.points).map((_, index) => +(at(words, index) << 1 !== 0)),
      );
      const value = new Float64Array(grid.points).map((_, index) => at(source, index));
      const volumes = new FiniteVolumes({ ...unpack(description, { sides }), solid, fixed: { where, value } });
      const scales = findUnknowns(volumes).rowScale;
      rowScale?.set(new Uint32Array(scales.buffer));
      solid.forEach((isSolid, index) => {
        const padded = index + Math.floor(index / grid.size[0]) * (grid.pitch - grid.size[0]);
        kinds[index] = isSolid ? SOLID : scales[padded] ? FREE : HELD;
      });
      const { indices, values } = collectHeldValues(volumes).held;
      held.fill(0);
      indices.forEach((index, n) => (held[index] = values[n]));
      peaks[FACT.heldPeak] = largestMagnitude(values);
      if (!values.every(Number.isFinite)) facts[FACT.invalid] |= flag;
    },
});

function discretised(buffers: Captured & Buffers<'facts'>, { description, unitExponent }: BoxParams) {
  const unit = 2 ** (unitExponent + (buffers.facts[FACT.unit] | 0));
  const volumes = new FiniteVolumes({ ...unpack(description, buffers), unit });
  return { volumes, ...buildStencil(volumes, findUnknowns(volumes).rowScale) };
}

type Inputs = 'facts' | 'kinds' | 'sides' | 'coefficient';

export const linksKernel = defineKernel<Inputs | 'alongX' | 'alongY' | 'alongZ', BoxParams>({
  shader: linksShader,
  cpu: () => (buffers, params) => {
    const { alongX, alongY, alongZ } = buffers;
    discretised(buffers, params).conductance.forEach((links, axis) => [alongX, alongY, alongZ][axis].set(links));
  },
});

export const leaksKernel = defineKernel<Inputs | 'reaction' | 'held' | 'leak' | 'lift', BoxParams>({
  shader: leaksShader,
  cpu: () => (buffers, params) => {
    const { volumes, leak } = discretised(buffers, params);
    const { lift, fluxes } = collectHeldValues(volumes);
    buffers.leak?.set(leak);
    buffers.lift.fill(0);
    lift.indices.forEach((at, n) => (buffers.lift[at] = lift.values[n]));
    floatsOf(buffers.facts).set([largestMagnitude(lift.values), largestMagnitude(fluxes.values)], FACT.liftPeak);
  },
});
