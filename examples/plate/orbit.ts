import { ARROW_KEYS } from '../common/brush.js';
import type { Camera } from './camera.js';

const RADIANS_PER_PIXEL = 0.007;
const RADIANS_PER_KEY = 0.1;
/** A pointer that travels fewer pixels than this has tapped. */
const TAP_TRAVEL = 6;
const ZOOM_KEYS: Record<string, number | undefined> = { '+': 1.1, '=': 1.1, '-': 1 / 1.1 };

const apart = (a: PointerEvent, b: PointerEvent) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** A drag or the arrow keys orbit; the wheel, a pinch, + and − zoom. */
export function attachOrbit(
  canvas: HTMLCanvasElement,
  camera: Camera,
  { onMove, onTap }: { onMove(): void; onTap(event: PointerEvent): void },
): void {
  const pointers = new Map<number, PointerEvent>();
  let travel = 0;
  canvas.tabIndex = 0;

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travel = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, event);
  });
  canvas.addEventListener('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (other) camera.zoom((apart(event, other) + 1) / (apart(last, other) + 1));
    else camera.orbit(-right * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL);
    travel += apart(event, last);
    pointers.set(event.pointerId, event);
    onMove();
  });
  canvas.addEventListener('pointerup', (event) => {
    if (pointers.has(event.pointerId) && travel < TAP_TRAVEL) onTap(event);
  });
  canvas.addEventListener('lostpointercapture', (event) => pointers.delete(event.pointerId));
  canvas.addEventListener('wheel', (event) => {
    // Until the visitor has taken hold of the view, the wheel scrolls the page.
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    camera.zoom(Math.exp(-event.deltaY / 1000));
    onMove();
  });
  canvas.addEventListener('keydown', (event) => {
    const [arrow, zoom] = [ARROW_KEYS[event.key], ZOOM_KEYS[event.key]];
    if ((!arrow && !zoom) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (arrow) camera.orbit(arrow[0] * RADIANS_PER_KEY, arrow[1] * RADIANS_PER_KEY);
    camera.zoom(zoom ?? 1);
    onMove();
  });
}
