// The CPU twins of src/grid/live/field-kernels.ts.
import { exponentOf, largestMagnitude } from '../../../src/base/precision.js';
import { FiniteVolumes } from '../../../src/discretisation/finite-volumes.js';
import { collectHeldValues } from '../../../src/discretisation/held-values.js';
import { buildStencil, findUnknowns } from '../../../src/discretisation/stencil.js';
import { spacingExponentOf, unpack } from '../../../src/grid/live/box.js';
import { FACT, floatsOf, FREE, HELD, SOLID } from '../../../src/grid/live/facts.js';

export const resetKernel =
  () =>
  ({ facts }) =>
    facts.fill(0, FACT.invalid)[FACT.version]++;

export const captureKernel =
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
  };

export const classifyKernel =
  () =>
  ({ facts, source, sides, kinds, held, rowScale, ...masks }, { description, choosesUnit, flag }) => {
    const { grid } = description;
    const peaks = floatsOf(facts);
    const exponents = [exponentOf(peaks[FACT.kPeak]) + spacingExponentOf(grid), exponentOf(peaks[FACT.cPeak])];
    if (choosesUnit) facts[FACT.unit] = Math.max(...exponents);
    const at = (values, index) => values[values.length < grid.points ? 0 : index];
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
  };

function discretised(buffers, { description, unitExponent }) {
  const unit = 2 ** (unitExponent + (buffers.facts[FACT.unit] | 0));
  const volumes = new FiniteVolumes({ ...unpack(description, buffers), unit });
  return { volumes, ...buildStencil(volumes, findUnknowns(volumes).rowScale) };
}

export const linksKernel = () => (buffers, params) => {
  const { alongX, alongY, alongZ } = buffers;
  discretised(buffers, params).conductance.forEach((links, axis) => [alongX, alongY, alongZ][axis].set(links));
};

export const leaksKernel = () => (buffers, params) => {
  const { volumes, leak } = discretised(buffers, params);
  const { lift, fluxes } = collectHeldValues(volumes);
  buffers.leak?.set(leak);
  buffers.lift.fill(0);
  lift.indices.forEach((at, n) => (buffers.lift[at] = lift.values[n]));
  floatsOf(buffers.facts).set([largestMagnitude(lift.values), largestMagnitude(fluxes.values)], FACT.liftPeak);
};
