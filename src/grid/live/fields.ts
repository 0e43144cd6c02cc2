// A problem's fields on the device, wherever each comes from, and the kernels that discretise them there.
import { isGpuBuffer, type Scope, type Vector } from '../../backend/backend.js';
import type { Entries } from '../../base/arrays.js';
import { exponentOf, type Precision } from '../../base/precision.js';
import type { Description } from '../../discretisation/description.js';
import { describePoint } from '../../discretisation/field.js';
import { wordsOf } from '../../solver/transfer.js';
import { flat } from '../../vectors/flat.js';
import type { Lane } from '../../vectors/lane.js';
import type { StencilVectors } from '../variable-stencil/stencil-vectors.js';
import { boxParams, packSides, placeOfSide, pointsOnFace, SIDE_STRIDE, unpack } from './box.js';
import { FACT, FACTS, HELD } from './facts.js';
import { captureKernel, classifyKernel, leaksKernel, linksKernel, resetKernel } from './field-kernels.js';
import { addLiftKernel, putHeldKernel } from './transfer-kernels.js';

/** The inputs, in the order of their flags among the facts. The sides follow. */
const NAMES = ['coefficient', 'reaction', 'fixed.value', 'solid', 'fixed.where', 'extra reaction'];
const [K, C, VALUE, SOLID, WHERE, EXTRA] = NAMES.keys();

const inputsOf = ({ buffers, coefficient, reaction, fixed, solid, extraReaction }: Description) => [
  buffers.coefficient ?? coefficient,
  buffers.reaction ?? reaction,
  buffers.value ?? fixed?.value ?? 0,
  buffers.solid ?? solid ?? 0,
  buffers.where ?? fixed?.where ?? 0,
  extraReaction ?? 0,
];

/** Descriptions of one shape are served by the same vectors and launches. */
export const shapeOf = (description: Description) =>
  `${inputsOf(description).map((input) => isGpuBuffer(input) || typeof input)} ` +
  description.sides.map(({ type, buffer }) => type + !buffer);

export type Fields = ReturnType<typeof createFields>;

/**
 * `delivered` is the precision of the caller's buffers. Without `stencil`, only the lift and the held values are made.
 * Without `unit`, each update chooses its own.
 */
export function createFields(
  scope: Scope,
  initial: Description,
  precision: Precision,
  delivered: Precision,
  { stencil, unit }: { stencil?: StencilVectors; unit?: number },
) {
  const { backend } = scope;
  const { grid } = initial;
  const { points, size } = grid;
  const each = (count: number) => flat(scope, 4 * count);
  const given = inputsOf(initial);
  const strides = given.map((input) => +(typeof input !== 'number'));
  const formatOf = (n: number) => (n === SOLID || n === WHERE ? 'u32' : isGpuBuffer(given[n]) ? delivered : precision);
  const uploads = given.map((input, n) =>
    isGpuBuffer(input) ? undefined : scope.vector(formatOf(n), strides[n] ? points : 1),
  );

  let description: Description | undefined;
  let sources: (Vector | undefined)[];
  const sides = scope.vector(precision, packSides(initial).length);
  /** Takes a description of the same shape. A buffer that is refused changes nothing. */
  function fill(next: Description): void {
    const [inputs, before] = [inputsOf(next), description && inputsOf(description)];
    sources = [
      ...inputs.map((input, n) => uploads[n] ?? backend.wrap(NAMES[n], input, formatOf(n), points)),
      ...next.sides.map(({ name, buffer }) => buffer && backend.wrap(`${name}.value`, buffer, delivered, points)),
    ];
    inputs.forEach((input, n) => {
      if (isGpuBuffer(input) || input === before?.[n]) return;
      backend.write(uploads[n]!, typeof input === 'number' ? [input] : input);
    });
    backend.write(sides, packSides(next));
    description = next;
  }
  fill(initial);

  const facts = scope.vector('u32', FACTS);
  const reactionStride = strides[C] | strides[EXTRA];
  const [coefficient, reaction] = [strides[K], reactionStride].map((stride) =>
    scope.vector(precision, stride ? points : 1),
  );
  const kinds = scope.vector('u32', points);
  const held = scope.vector(precision, points);
  const lift = scope.vector(precision, grid.length);

  function prepareCapture(n: number, copy: Vector, count: number, route: object) {
    const plain = {
      peak: 0,
      first: 0,
      width: count,
      strides: [strides[n], 0],
      start: 0,
      stride: 1,
      extraStride: strides[EXTRA],
    };
    const words = wordsOf(sources[n]!.format);
    const launch = scope.kernel(captureKernel, precision, { ...each(count), ...plain, words, flag: 1 << n, ...route });
    return () => launch({ facts, source: sources[n], extra: n === C ? sources[EXTRA] : undefined, copy });
  }
  const captures = [
    prepareCapture(K, coefficient, coefficient.length, { peak: FACT.kPeak }),
    prepareCapture(C, reaction, reaction.length, { peak: FACT.cPeak }),
    ...initial.sides.flatMap((side, n) => {
      if (!side.buffer) return [];
      const { axis, end } = side;
      const dense = [1, size[0], size[0] * size[1]];
      return prepareCapture(NAMES.length + n, sides, pointsOnFace(grid, axis), {
        first: end * (size[axis] - 1) * dense[axis],
        width: size[axis ? 0 : 1],
        strides: dense.filter((_, other) => other !== axis),
        start: placeOfSide(grid, side),
        stride: SIDE_STRIDE,
      });
    }),
  ];
  const params = {
    ...boxParams(initial),
    ...{ reactionStride, valueStride: strides[VALUE], solidStride: strides[SOLID], whereStride: strides[WHERE] },
    ...{ OPERATOR: !!stencil, VARIES: strides[K] > 0, FIXED: !!initial.fixed },
    description: initial,
    unitExponent: exponentOf(unit ?? 1),
    choosesUnit: unit === undefined,
    words: wordsOf(formatOf(VALUE)),
    flag: 1 << VALUE,
    ...each(points),
  };
  const reset = scope.kernel(resetKernel, 'f32', { threads: 1 });
  const classify = scope.kernel(classifyKernel, precision, { ...params, ...flat(scope, grid.length) });
  const links = stencil && scope.kernel(linksKernel, precision, params);
  const leaks = scope.kernel(leaksKernel, precision, params);
  const addLift = scope.kernel(addLiftKernel, precision, flat(scope, grid.length));
  const putHeld = [1, 2].map((words) => scope.kernel(putHeldKernel, precision, { ...each(points), words }));
  const [alongX, alongY, alongZ] = stencil?.conductance ?? [];

  return {
    facts,
    held,
    fill,
    /** Reads the buffers, and discretises. */
    update() {
      reset({ facts });
      captures.forEach((capture) => capture());
      const masks = { solid: sources[SOLID], fixed: sources[WHERE] };
      classify({ facts, source: sources[VALUE], sides, ...masks, kinds, held, rowScale: stencil?.rowScale });
      links?.({ facts, kinds, sides, coefficient, alongX, alongY, alongZ });
      leaks({ facts, kinds, sides, coefficient, reaction, held, leak: stencil?.leak, lift });
    },
    addLift: ({ state, b }: Pick<Lane, 'state' | 'b'>) => addLift({ facts, state, lift, b }),
    putHeld: (output: Vector) => putHeld[wordsOf(output.format) - 1]({ facts, kinds, held, output }),

    async heldValues(): Promise<Entries> {
      const [kindAt, valueAt] = await Promise.all([backend.read(kinds), backend.read(held)]);
      const found: number[] = [];
      for (let index = 0; index < points; index++) if (kindAt[index] === HELD) found.push(index);
      return { indices: Uint32Array.from(found), values: Float64Array.from(found, (index) => valueAt[index]) };
    },

    /** The problem of the latest update, whatever the caller's buffers hold by now. */
    async snapshot(): Promise<Description> {
      const now = description!;
      const { buffers } = now;
      const wanted = {
        coefficient: buffers.coefficient && coefficient,
        reaction: buffers.reaction && reaction,
        sides: now.sides.some(({ buffer }) => buffer) && sides,
        kinds,
        held: now.fixed && held,
      };
      const reads = Object.entries(wanted).map(async ([name, vector]) => [
        name,
        vector && (await backend.read(vector)),
      ]);
      return unpack(now, Object.fromEntries(await Promise.all(reads)));
    },

    /** In words, the first fault among the facts' flags. */
    async explain(flags: number): Promise<string> {
      const n = 31 - Math.clz32(flags & -flags);
      const name = NAMES[n] ?? `${description!.sides[n - NAMES.length].name}.value`;
      const remedy = 'Correct it, and call update or encodeUpdate.';
      if (n > C) return `${name} held NaN or infinity at the latest update. ${remedy}`;
      const values = await backend.read(n === K ? coefficient : reaction);
      const index = values.findIndex((value) => !(value >= (n === K ? 2e-38 : 0) && value < Infinity));
      const fault = index < 0 ? 'negative' : `${values[index]} at ${describePoint(grid, index)}`;
      return `${name} was ${fault}. It must be ${n === K ? 'above' : 'at least'} 0, and within f32's range. ${remedy}`;
    },
  };
}
