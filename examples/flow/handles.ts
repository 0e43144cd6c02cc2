// Each body is drawn as a real button over the canvas, so mouse, touch, keyboard and screen readers all reach it.
import { ARROW_KEYS, type Point } from '../common/brush.js';
import { element } from '../common/dom.js';
import { BODY_NAMES, SHAPES, type BodyName } from './bodies.js';
import { LENGTH, type Scene } from './scene.js';

/** In metres. */
const KEY_STEP = 0.05;
const percent = (fraction: number) => `${100 * fraction}%`;
const upTo = (most: number, value: number) => Math.max(0, Math.min(most, value));

/** Returns a function that brings the buttons up to date with the scene. */
export function createHandles(canvas: HTMLCanvasElement, scene: Scene, onMove: () => void) {
  function placeOf({ clientX, clientY }: PointerEvent): Point {
    const { left, bottom, height } = canvas.getBoundingClientRect();
    return [(clientX - left) / height, (bottom - clientY) / height];
  }

  function createHandle(name: BodyName) {
    const { radius, arm } = SHAPES[name];
    const handle = element('button', { type: 'button', class: 'body', 'data-body': name, 'aria-describedby': 'hint' });
    Object.assign(handle.style, { width: percent((2 * (arm + radius)) / LENGTH), height: percent(2 * radius) });
    let grip: Point = [0, 0];

    function moveTo(x: number, y: number) {
      scene.bodies[name].target = [upTo(LENGTH, x), upTo(1, y)];
      onMove();
    }
    handle.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      const [[x, y], { centre }] = [placeOf(event), scene.bodies[name]];
      grip = [x - centre[0], y - centre[1]];
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener('pointermove', (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const [x, y] = placeOf(event);
      moveTo(x - grip[0], y - grip[1]);
    });
    handle.addEventListener('keydown', (event) => {
      const arrow = ARROW_KEYS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const [x, y] = scene.bodies[name].target;
      moveTo(x + KEY_STEP * arrow[0], y + KEY_STEP * arrow[1]);
    });
    return canvas.parentElement!.appendChild(handle);
  }
  const handles = BODY_NAMES.map(createHandle);

  return function placeHandles(): void {
    for (const [i, name] of BODY_NAMES.entries()) {
      const { present, centre, angle } = scene.bodies[name];
      const [x, y] = centre;
      handles[i].hidden = !present;
      handles[i].ariaLabel = `${SHAPES[name].label} at x = ${x.toFixed(2)} m, y = ${y.toFixed(2)} m`;
      Object.assign(handles[i].style, { left: percent(x / LENGTH), top: percent(1 - y), rotate: `${-angle}rad` });
    }
  };
}
