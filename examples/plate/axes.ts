// The axes lie beside the front and the left edge.
import { spanOf, type Scene } from './scene.js';

/** Their distance from the sheet, in the view's coordinates. */
const AXIS_GAP = 0.07;
/** The height of the floor on which they lie and the columns stand, below the deepest sag. */
export const FLOOR = -0.16;

/** The round length that divides the longer side into about five. */
export function tickOf(scene: Scene): number {
  const decade = 10 ** Math.floor(Math.log10(spanOf(scene) / 6));
  return decade * [1, 2, 5, 10].find((step) => spanOf(scene) / (step * decade) <= 6)!;
}

export function axesOf(scene: Scene) {
  const tick = tickOf(scene);
  return [scene.width, scene.depth].map((length, axis) => ({
    name: 'xy'[axis],
    length,
    ticks: Array.from({ length: Math.floor(length / tick + 1e-9) + 1 }, (_, n) => Number((n * tick).toPrecision(6))),
    /** The view's point at so many metres along the axis, and `out` further from the sheet. */
    at(metres: number, out = 0) {
      const [along, across] = [metres / spanOf(scene), -AXIS_GAP - out];
      return axis ? [across, along, FLOOR] : [along, across, FLOOR];
    },
  }));
}
