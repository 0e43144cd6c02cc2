// The words over the picture: the axes' numbers, and each edge's kind and reaction.
import { element, find } from '../common/dom.js';
import { formatQuantity } from '../common/format.js';
import { axesOf } from './axes.js';
import type { Camera } from './camera.js';
import { heightAt, toWorld, type Picture } from './picture.js';
import { besideEdge } from './rods.js';
import { edgesOf, spanOf } from './scene.js';

/** Where each side has its label, clear of the axes in the first view. */
const ALONG_EDGE = [0.85, 0.4, 0.3, 0.4];
const NAMES: Record<string, string | undefined> = { 'simply-supported': 'supported' };

export function showLabels(picture: Picture, camera: Camera): void {
  const { sheet } = picture;
  const label = (kind: string, point: number[], ...lines: string[]) => {
    const [left, top] = camera.project(point).map((fraction) => `${100 * fraction}%`);
    const created = element('span', { class: kind }, lines.join('\n'));
    Object.assign(created.style, { left, top });
    return created;
  };
  const axes = axesOf(sheet.scene).flatMap(({ name, length, ticks, at }) => [
    ...ticks.map((tick) => label('tick', at(tick, 0.045), String(tick))),
    label('tick', name === 'x' ? at(length + 0.09 * spanOf(sheet.scene)) : at(length / 2, 0.15), `${name} (m)`),
  ]);
  const centre = camera.project(toWorld(sheet, { x: sheet.scene.width / 2, y: sheet.scene.depth / 2 }, 0));
  const edges = edgesOf(sheet.scene).map((edge, side) => {
    const { force, moment } = picture.kind === 'load' ? picture.forces.edges[side] : {};
    const reactions = [
      ...(force === undefined ? [] : [formatQuantity(force, 'N')]),
      ...(moment === undefined ? [] : [formatQuantity(moment, 'N·m')]),
    ];
    const beside = (fraction: number) =>
      besideEdge(picture, side, fraction, (edge === 'free' ? 0.01 : 0.04) * spanOf(sheet.scene));
    const place = beside(ALONG_EDGE[side]);
    const created = label(
      `edge ${edge}`,
      toWorld(sheet, place, heightAt(picture, place)),
      NAMES[edge] ?? edge,
      ...reactions,
    );
    // It hangs away from the sheet, so that it leaves the support in sight.
    const away = camera.project(toWorld(sheet, beside(0.5), 0)).map((fraction, axis) => fraction - centre[axis]);
    const reach = Math.max(...away.map(Math.abs));
    created.style.translate = away.map((part) => `${(50 * part) / reach - 50}%`).join(' ');
    return created;
  });
  find('#labels').replaceChildren(...axes, ...edges);
}
