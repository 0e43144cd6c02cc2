// A result, as the page shows it. It is on the host, so it outlives a refused change and a lost device.
import type { Scale } from '../common/legend.js';
import type { Forces } from './forces.js';
import { QUANTITIES, spanOf, type Place } from './scene.js';
import { valueAt, type Sheet } from './sheet.js';

export type Values = Float32Array | Float64Array;

export type Picture = {
  sheet: Sheet;
  /** The shape of the surface, positive downward. */
  shape: Values;
  /** The drawn depth for a unit of `shape`, in lengths of the longer side. */
  relief: number;
  colours: Values;
  scale: Scale;
  /** What a download holds. */
  fields: Record<string, Values>;
} & (
  | { kind: 'blank' }
  | { kind: 'load'; forces: Forces }
  | { kind: 'modes'; frequencies: number[]; rigidMotions: number }
  | { kind: 'ring'; frequency: number; time: number; moving: boolean }
);

/** The least and the greatest value on the plate, and the one of them that is larger in size, with its index. */
export function rangeOf({ cutout }: Sheet, values: Values) {
  let [min, max] = [Infinity, -Infinity];
  values.forEach((value, at) => {
    if (!cutout[at]) [min, max] = [Math.min(min, value), Math.max(max, value)];
  });
  const extreme = -min > max ? min : max;
  return { min, max, extreme, at: values.indexOf(extreme) };
}

export const heightAt = ({ sheet, shape, relief }: Picture, place: Place) => -relief * valueAt(sheet, shape, place);

/** The view's coordinates, in which the longer side has length 1 and z points up. */
export const toWorld = ({ scene }: Sheet, { x, y }: Place, z: number) => [x / spanOf(scene), y / spanOf(scene), z];

export function blankPicture(sheet: Sheet): Picture {
  const shape = new Float32Array(sheet.cutout.length);
  const scale = { ...QUANTITIES.deflection, min: 0, max: 0 };
  return { kind: 'blank', sheet, shape, relief: 0, colours: shape, scale, fields: {} };
}
