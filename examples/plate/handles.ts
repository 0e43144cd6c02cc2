// Each part has a real button floating over the canvas, so mouse, touch, keyboard and screen readers all reach it.
import { ARROW_KEYS } from '../common/brush.js';
import { element } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import type { Camera } from './camera.js';
import { toWorld, type Picture } from './picture.js';
import { HANDLE_HEIGHTS } from './rods.js';
import { clamp, isShown, movePart, partsOf, removePart, spanOf, type Editor, type Part } from './scene.js';

/** A part dragged this near the centre snaps to it, where there is a textbook value. Both are shares of a side. */
const SNAP = 0.02;
const KEY_STEP = 0.025;

/** The text on a handle, and its name for a screen reader. `solved` is the picture, if it is of this scene. */
function wordsFor({ scene }: Editor, part: Part, solved?: Picture): [string, string] {
  const index = partsOf(scene, part.kind).indexOf(part);
  const where = `at x = ${part.x} m, y = ${part.y} m`;
  if (part.kind === 'load') {
    const force = formatQuantity(part.force, 'N', 2);
    return [force, `Load of ${force} ${where}`];
  }
  if (part.kind === 'hole') {
    const size = (solved?.sheet.holeSizes[index] ?? [part.width, part.depth]).map((side) => formatNumber(side));
    return ['hole', `Hole of ${size.join(' × ')} m ${where}`];
  }
  const force = solved?.kind === 'load' ? solved.forces.columns[index] : undefined;
  const name = `Column ${index + 1} ${where}`;
  if (force === undefined) return [`C${index + 1}`, name];
  return [formatQuantity(force, 'N'), `${name}, carrying ${formatQuantity(force, 'N')}`];
}

/** Returns a function that brings the handles up to date with the scene, the picture and the camera. */
export function createHandles(canvas: HTMLCanvasElement, editor: Editor, camera: Camera) {
  const { scene } = editor;
  const handles = new Map<Part, HTMLButtonElement>();
  let span = 1;

  function move(part: Part, x: number, y: number) {
    movePart(scene, part, { x, y });
    editor.changed();
  }

  function remove(part: Part) {
    removePart(editor, part);
    (handles.get(editor.selected!) ?? canvas).focus();
  }

  function createHandle(part: Part) {
    const handle = element('button', { type: 'button', class: `handle ${part.kind}` });
    const pick = (event: PointerEvent) => camera.pick(event, HANDLE_HEIGHTS[part.kind])?.map((value) => value * span);
    let grip = [0, 0];
    handle.addEventListener('focus', () => editor.select(part));
    handle.addEventListener('dblclick', () => remove(part));
    handle.addEventListener('pointerdown', (event) => {
      const place = pick(event);
      if (place) grip = [place[0] - part.x, place[1] - part.y];
      handle.setPointerCapture(event.pointerId);
      editor.select(part);
    });
    handle.addEventListener('pointermove', (event) => {
      const place = handle.hasPointerCapture(event.pointerId) && pick(event);
      if (!place) return;
      const [x, y] = [place[0] - grip[0], place[1] - grip[1]];
      if (Math.hypot(x / scene.width - 0.5, y / scene.depth - 0.5) < SNAP) move(part, scene.width / 2, scene.depth / 2);
      else move(part, x, y);
    });
    handle.addEventListener('keydown', (event) => {
      if (event.key === 'Delete' || event.key === 'Backspace') remove(part);
      const arrow = ARROW_KEYS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = KEY_STEP * spanOf(scene);
      move(part, part.x + step * arrow[0], part.y + step * arrow[1]);
    });
    handles.set(part, handle);
    return canvas.parentElement!.appendChild(handle);
  }

  return function placeHandles(picture: Picture, refused: boolean): void {
    span = spanOf(picture.sheet.scene);
    const shown = scene.parts.filter(({ kind }) => isShown(scene, kind));
    for (const [part, handle] of handles) {
      if (shown.includes(part)) continue;
      handle.remove();
      handles.delete(part);
    }
    for (const part of shown) {
      const handle = handles.get(part) ?? createHandle(part);
      const [left, top] = camera.project(toWorld(picture.sheet, part, HANDLE_HEIGHTS[part.kind]));
      // A handle stays within reach when its part leaves the view.
      Object.assign(handle.style, { left: `${clamp(100 * left, 5, 95)}%`, top: `${clamp(100 * top, 4, 96)}%` });
      [handle.textContent, handle.ariaLabel] = wordsFor(editor, part, refused ? undefined : picture);
      handle.title = handle.ariaLabel;
      handle.ariaCurrent = String(part === editor.selected);
    }
  };
}
