// Each load has a real button floating over the canvas, so mouse, touch, keyboard and screen readers all reach it.
import { ARROW_KEYS } from '../common/brush.js';
import { element } from '../common/dom.js';
import { formatQuantity } from '../common/format.js';
import { clamp, type Camera } from './camera.js';
import { HANDLE_HEIGHT } from './rods.js';
import { removeLoad, SIDE, type Load, type Scene } from './scene.js';

/** A dragged load this near the centre snaps to it, where there is a textbook value. */
const SNAP = 0.02;
const KEY_STEP = 0.025;

/** Returns a function that brings the handles up to date with the scene and the camera. */
export function createHandles(canvas: HTMLCanvasElement, scene: Scene, camera: Camera, onChange: () => void) {
  const handles = new Map<Load, HTMLButtonElement>();

  /** To fractions of the side, in whole thousandths so that key steps return exactly to the centre. */
  function move(load: Load, place: number[]) {
    [load.x, load.y] = place.map((fraction) => (SIDE * Math.round(1000 * clamp(fraction, 0, 1))) / 1000);
    onChange();
  }

  function remove(load: Load) {
    removeLoad(scene, load);
    (handles.get(scene.selected!) ?? canvas).focus();
    onChange();
  }

  function createHandle(load: Load) {
    const handle = element('button', { type: 'button', class: 'handle' });
    let grip = [0, 0];
    const select = () => {
      scene.selected = load;
      onChange();
    };
    handle.addEventListener('focus', select);
    handle.addEventListener('dblclick', () => remove(load));
    handle.addEventListener('pointerdown', (event) => {
      const place = camera.pick(event, HANDLE_HEIGHT);
      if (place) grip = [place[0] - load.x / SIDE, place[1] - load.y / SIDE];
      handle.setPointerCapture(event.pointerId);
      select();
    });
    handle.addEventListener('pointermove', (event) => {
      const place = handle.hasPointerCapture(event.pointerId) && camera.pick(event, HANDLE_HEIGHT);
      if (!place) return;
      const [x, y] = [place[0] - grip[0], place[1] - grip[1]];
      move(load, Math.hypot(x - 0.5, y - 0.5) < SNAP ? [0.5, 0.5] : [x, y]);
    });
    handle.addEventListener('keydown', (event) => {
      if (event.key === 'Delete' || event.key === 'Backspace') remove(load);
      const arrow = ARROW_KEYS[event.key];
      if (!arrow) return;
      event.preventDefault();
      move(load, [load.x / SIDE + KEY_STEP * arrow[0], load.y / SIDE + KEY_STEP * arrow[1]]);
    });
    handles.set(load, handle);
    return canvas.parentElement!.appendChild(handle);
  }

  return function placeHandles(): void {
    for (const [load, handle] of handles) {
      if (scene.loads.includes(load)) continue;
      handle.remove();
      handles.delete(load);
    }
    for (const load of scene.loads) {
      const handle = handles.get(load) ?? createHandle(load);
      const [left, top] = camera.project([load.x / SIDE, load.y / SIDE, HANDLE_HEIGHT]);
      // A handle stays within reach when its arrow leaves the view.
      Object.assign(handle.style, { left: `${clamp(100 * left, 5, 95)}%`, top: `${clamp(100 * top, 4, 96)}%` });
      handle.textContent = formatQuantity(load.force, 'N', 2);
      handle.ariaLabel = `Load of ${handle.textContent} at x = ${load.x} m, y = ${load.y} m`;
      handle.ariaCurrent = String(load === scene.selected);
    }
  };
}
