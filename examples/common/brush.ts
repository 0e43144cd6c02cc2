import { element } from './dom.js';

/** Fractions of the canvas's width and height, from its lower left corner. */
export type Point = readonly [x: number, y: number];

/** A piece of a brush's path. It belongs to no grid, so a scene of strokes can be drawn at any resolution. */
export interface Stroke {
  from: Point;
  to: Point;
  /** A fraction of the canvas's width. */
  radius: number;
}

export interface BrushOptions {
  radius(): number;
  onStroke(stroke: Stroke): void;
  /** The brush is at a new place, painting or not. */
  onMove?(to: Point): void;
  /** The pointer or the key was released. */
  onEnd?(): void;
}

export const ARROW_KEYS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const KEY_STEP = 1 / 40;
const inside = (fraction: number) => Math.max(0, Math.min(1, fraction));

/**
 * Painting on a canvas that fills a `.viewport`, by mouse, pen, touch or keyboard: the arrow keys move the brush,
 * Shift with them paints, and Space or Enter paints on the spot.
 */
export function attachBrush(canvas: HTMLCanvasElement, { radius, onStroke, onMove, onEnd }: BrushOptions): void {
  const ring = element('div', { class: 'brush' });
  canvas.after(ring);
  canvas.tabIndex = 0;
  let position: Point = [0.5, 0.5];

  function move(to: Point, painting: boolean) {
    if (painting) onStroke({ from: position, to, radius: radius() });
    position = to;
    onMove?.(to);
    Object.assign(ring.style, { left: `${100 * to[0]}%`, top: `${100 - 100 * to[1]}%`, width: `${200 * radius()}%` });
  }

  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, bottom, width, height } = canvas.getBoundingClientRect();
    return [inside((clientX - left) / width), inside((bottom - clientY) / height)];
  }

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    position = pointOf(event);
    move(position, true);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (event.isPrimary) move(pointOf(event), canvas.hasPointerCapture(event.pointerId));
  });
  canvas.addEventListener('lostpointercapture', () => onEnd?.());
  canvas.addEventListener('focus', () => move(position, false));
  canvas.addEventListener('keydown', (event) => {
    const arrow = ARROW_KEYS[event.key];
    if (!arrow && event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    const [dx, dy] = arrow ?? [0, 0];
    const aspect = canvas.clientWidth / canvas.clientHeight;
    const painting = !arrow || event.shiftKey;
    move([inside(position[0] + dx * KEY_STEP), inside(position[1] + dy * KEY_STEP * aspect)], painting);
    if (painting) canvas.addEventListener('keyup', () => onEnd?.(), { once: true });
  });
}
