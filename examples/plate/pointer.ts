// What a pointer does on the sheet: it reads the value under it, adds parts, cuts holes and taps.
import { find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import type { Camera } from './camera.js';
import { attachOrbit } from './orbit.js';
import { heightAt, type Picture } from './picture.js';
import { addPart, clamp, movePart, spanOf, tidy, type Editor, type Part, type Place } from './scene.js';
import { isOnSheet, valueAt } from './sheet.js';

/** The ray is followed down between these heights, which the surface never leaves. */
const [HIGHEST, DESCENT] = [0.17, 0.004];

interface Page {
  picture(): Picture;
  redraw(): void;
  ring(place: Place): void;
}

/** Returns a function that brings the reading up to date with the picture. */
export function attachPointer(canvas: HTMLCanvasElement, editor: Editor, camera: Camera, page: Page) {
  const { scene } = editor;
  let hovering: MouseEvent | undefined;
  let cutting: { hole: Part & { kind: 'hole' }; from: Place; height: number } | undefined;

  function placeAt(event: MouseEvent, height: number): Place | undefined {
    const point = camera.pick(event, height)?.map((value) => value * spanOf(page.picture().sheet.scene));
    return point && { x: point[0], y: point[1] };
  }

  /** Where the pointer's ray first passes through the bent surface. */
  function pick(event: MouseEvent): Place | undefined {
    const picture = page.picture();
    for (let height = HIGHEST; height > -HIGHEST; height -= DESCENT) {
      const near = placeAt(event, height);
      if (!near || Math.abs(heightAt(picture, near) - height) > DESCENT) continue;
      const { x, y } = placeAt(event, heightAt(picture, near)) ?? near;
      const place = { x: tidy(scene, x), y: tidy(scene, y) };
      if (isOnSheet(picture.sheet, place)) return place;
    }
    return undefined;
  }

  /** Under the pointer; or, for the keyboard, at the selected part. */
  function showReading() {
    const { sheet, colours, scale, kind } = page.picture();
    const place = hovering ? pick(hovering) : editor.selected;
    const probe = find('#probe');
    probe.hidden = !place || kind === 'blank' || !isOnSheet(sheet, place);
    if (!place) return;
    const found = valueAt(sheet, colours, place);
    // At a support, what is left is rounding.
    const value = Math.abs(found) < 1e-5 * Math.max(scale.max, -scale.min) ? 0 : found;
    const text = scale.unit ? formatQuantity(value, scale.unit) : formatNumber(value);
    probe.textContent = `${text} at x = ${place.x} m, y = ${place.y} m`;
    Object.assign(probe.dataset, { value, x: place.x, y: place.y });
  }

  function hover(event?: MouseEvent) {
    hovering = event;
    showReading();
  }

  // Added before the orbit's listeners, so that a cut can keep the press from them.
  canvas.addEventListener('pointerdown', (event) => {
    hover(event);
    const from = event.button === 0 && editor.tool === 'hole' && scene.view !== 'ring' && pick(event);
    const hole = from && addPart(editor, 'hole', from);
    if (!hole || hole.kind !== 'hole') return;
    cutting = { hole, from, height: heightAt(page.picture(), from) };
    canvas.setPointerCapture(event.pointerId);
    event.stopImmediatePropagation();
  });
  canvas.addEventListener('pointermove', (event) => {
    hover(event);
    const to = cutting && placeAt(event, cutting.height);
    if (!cutting || !to) return;
    const { hole, from } = cutting;
    const [x, y] = [clamp(to.x, 0, scene.width), clamp(to.y, 0, scene.depth)];
    // A tap that trembles keeps the usual size.
    if (Math.hypot(x - from.x, y - from.y) < 0.03 * spanOf(scene)) return;
    movePart(scene, hole, { x: (x + from.x) / 2, y: (y + from.y) / 2 });
    hole.width = Math.min(scene.width, tidy(scene, Math.abs(x - from.x)));
    hole.depth = Math.min(scene.depth, tidy(scene, Math.abs(y - from.y)));
    editor.changed();
  });
  canvas.addEventListener('lostpointercapture', () => (cutting = undefined));
  // A finger's reading stays after it has lifted.
  canvas.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'touch' || hover());

  attachOrbit(canvas, camera, {
    onMove: page.redraw,
    onTap(event) {
      const place = pick(event);
      if (!place) return;
      if (scene.view === 'ring') page.ring(place);
      else if (editor.tool !== 'none') addPart(editor, editor.tool, place);
    },
  });
  return showReading;
}
