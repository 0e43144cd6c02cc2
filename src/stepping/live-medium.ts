// A grid problem with fields in the caller's GPU buffers. Its lift and held values are made on the device, and so is
// its operator if a mask or a material is among them.
import { unsupported } from '../base/errors.js';
import { changesOperator, hasBuffers, hasSameOperator, type Description } from '../discretisation/description.js';
import { checkMayBeLive } from '../grid/live/blueprint.js';
import { unpack } from '../grid/live/box.js';
import { createFields, shapeOf } from '../grid/live/fields.js';
import { createLiveOperator } from '../grid/live/operator.js';
import type { Medium } from './medium.js';

const OPERATOR_BUFFERS = ['coefficient', 'reaction', 'solid', 'where'] as const;

/** The same operator, with 0 on every side and at every fixed point. */
export const withoutValues = (description: Description): Description => ({
  ...description,
  sides: description.sides.map((side) => ({ ...side, value: 0, buffer: undefined })),
  fixed: description.fixed && { ...description.fixed, value: 0 },
  shapes: description.shapes && {
    ...description.shapes,
    values: description.shapes.values.map(({ alpha }) => ({ alpha, value: 0, inside: 0 })),
  },
  buffers: { ...description.buffers, value: undefined },
});

/** What the host can know: every field that is in a buffer has its default. */
export const standInFor = (description: Description) =>
  hasBuffers(description) ? unpack(withoutValues(description), {}) : description;

/** Whether what was built for one description serves the other, once it has that one's values. */
export const servesBoth = (a: Description, b: Description) =>
  hasSameOperator(a, b) &&
  (!(hasBuffers(a) || hasBuffers(b)) ||
    (shapeOf(a) === shapeOf(b) && OPERATOR_BUFFERS.every((name) => a.buffers[name] === b.buffers[name])));

/** `standIn` is the medium of `standInFor(live)`. */
export function liveMedium(standIn: Medium, live: Description): Medium {
  checkMayBeLive(live);
  const { unit, varying } = standIn;
  if (varying) {
    throw unsupported(
      `${varying} is a function that may read the time, which cannot be mixed with fields in GPUBuffers. ` +
        'Give it as a GPUBuffer too, or change it with update.',
    );
  }
  return {
    ...standIn,
    live,
    build: (scope, precision, delivered) =>
      changesOperator(live)
        ? createLiveOperator(scope, live, precision, delivered, unit)
        : {
            ...standIn.build(scope, precision, delivered),
            fields: createFields(scope, live, precision, delivered, { unit }),
          },
  };
}
