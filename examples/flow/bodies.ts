// The rigid bodies in the stream. Lengths are in metres, from the tunnel's lower left corner.
import type { Point } from '../common/brush.js';

/** A body is all within `radius` of a rod that reaches `arm` to either side of its centre. */
export const SHAPES = {
  cylinder: { label: 'Cylinder', radius: 0.09, arm: 0, home: [0.4, 0.5] },
  paddle: { label: 'Paddle', radius: 0.022, arm: 0.14, home: [0.82, 0.27] },
} as const;
export type BodyName = keyof typeof SHAPES;
export const BODY_NAMES = Object.keys(SHAPES) as BodyName[];

export interface Body {
  present: boolean;
  centre: Point;
  /** Where the visitor has dragged it. */
  target: Point;
  /** Anticlockwise, in radians. */
  angle: number;
  turnsPerSecond: number;
}

/** A body glides to its target in about this time, which evens out key presses and the pointer's jumps. */
const GLIDE_SECONDS = 0.05;
const ARRIVED = 1e-3;
/** In m/s. A body that is flung keeps up with the pointer, but pushes the air no faster than this. */
const FASTEST_PUSH = 3;

export function bodyAtHome(name: BodyName, present: boolean): Body {
  const { home, arm } = SHAPES[name];
  return { present, centre: home, target: home, angle: 1, turnsPerSecond: arm ? 0.5 : 0 };
}

/** Moves a body by one step, which took `seconds` on the clock. Returns the two halves of tunnel.wgsl's `Body`. */
export function moveBody(name: BodyName, body: Body, seconds: number, timeStep: number) {
  if (!body.present) return { place: [0, 0, 0, 0, 0], motion: [0, 0, 0] };
  const { centre, target } = body;
  const gap = [target[0] - centre[0], target[1] - centre[1]];
  const arrives = Math.hypot(...gap) < ARRIVED;
  const shift = gap.map((length) => length * (arrives ? 1 : 1 - Math.exp(-seconds / GLIDE_SECONDS)));
  body.centre = arrives ? target : [centre[0] + shift[0], centre[1] + shift[1]];
  const duration = Math.max(timeStep, Math.hypot(...shift) / FASTEST_PUSH);
  const spin = 2 * Math.PI * body.turnsPerSecond;
  body.angle = (body.angle + spin * timeStep) % (2 * Math.PI);
  const { arm, radius } = SHAPES[name];
  return {
    place: [...body.centre, arm * Math.cos(body.angle), arm * Math.sin(body.angle), radius],
    motion: [spin, shift[0] / duration, shift[1] / duration],
  };
}
