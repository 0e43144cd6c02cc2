// The supports, the axes and the load arrows, as instances for rods.wgsl.
import { axesOf, FLOOR } from './axes.js';
import { heightAt, toWorld, type Picture } from './picture.js';
import { edgesOf, isShown, MOST_PARTS, spanOf, type Part, type Place } from './scene.js';

/** The height at which each kind of part has its handle. A load's is above the highest that the surface is drawn. */
export const HANDLE_HEIGHTS = { load: 0.24, column: 0.06, hole: 0 };

const ROUND = 12;
export const ROD_VERTICES = 18 * ROUND;
export const ROD_FLOATS = 12;
/** The edges and the axes have fewer than 128. */
export const MOST_RODS = 128 + 2 * MOST_PARTS;

export const ROD_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 4 * ROD_FLOATS,
  stepMode: 'instance',
  attributes: [
    { shaderLocation: 0, offset: 0, format: 'float32x4' },
    { shaderLocation: 1, offset: 16, format: 'float32x4' },
    { shaderLocation: 2, offset: 32, format: 'float32' },
    { shaderLocation: 3, offset: 36, format: 'float32x3' },
  ],
};

const GREY = [0.46, 0.52, 0.61];
const PALE = [0.8, 0.84, 0.9];
const BRASS = [0.95, 0.72, 0.36];
const PINK = [0.95, 0.55, 0.72];
const BAR = 0.022;

function rod(from: number[], to: number[], radii: number[], colour: number[], sides = ROUND): number[] {
  return [...from, radii[0], ...to, radii.at(-1)!, sides, ...colour];
}

/** The place a fraction along a side, and `out` metres beyond it. */
export function besideEdge({ sheet: { scene } }: Picture, side: number, fraction: number, out = 0): Place {
  const across = side % 2 ? (side < 2 ? scene.width : scene.depth) + out : -out;
  return side < 2 ? { x: across, y: fraction * scene.depth } : { x: fraction * scene.width, y: across };
}

/** A clamp is a wall; a simple support a hinge on a row of points; a guide a row of shoes that slide on posts. */
function edgeRods(picture: Picture, edge: string, side: number): number[] {
  const { sheet } = picture;
  const span = spanOf(sheet.scene);
  const at = (fraction: number, out: number, z: number) =>
    toWorld(sheet, besideEdge(picture, side, fraction, out * span), z);
  const count = Math.ceil((8 * (side < 2 ? sheet.scene.depth : sheet.scene.width)) / span);
  const stations = Array.from({ length: count }, (_, n) => (n + 0.5) / count);
  switch (edge) {
    case 'clamped':
      return rod(at(0, BAR, 0), at(1, BAR, 0), [BAR * Math.SQRT2], GREY, 4);
    case 'held':
      return rod(at(0, 0.005, 0), at(1, 0.005, 0), [0.01], PALE);
    case 'simply-supported':
      return [
        ...rod(at(0, 0, 0), at(1, 0, 0), [0.006], BRASS),
        ...stations.flatMap((t) => rod(at(t, 0.008, -0.05), at(t, 0.008, 0), [0.032, 0], BRASS, 4)),
      ];
    case 'guided':
      return stations.flatMap((t) => {
        const z = heightAt(picture, besideEdge(picture, side, t));
        return [
          ...rod(at(t, 0.012, Math.min(z, 0) - 0.05), at(t, 0.012, Math.max(z, 0) + 0.05), [0.004], PALE),
          ...rod(at(t, 0.012, z - 0.012), at(t, 0.012, z + 0.012), [0.018], PINK, 4),
        ];
      });
    default:
      return [];
  }
}

function partRods(picture: Picture, part: Part): number[] {
  const at = (z: number) => toWorld(picture.sheet, part, z);
  if (part.kind === 'hole') return [];
  if (part.kind === 'column') {
    return [...rod(at(FLOOR), at(0.008), [0.016], PALE), ...rod(at(0), at(HANDLE_HEIGHTS.column), [0.002], PALE)];
  }
  const z = heightAt(picture, part);
  return [
    ...rod(at(z + 0.04), at(HANDLE_HEIGHTS.load), [0.004], PALE),
    ...rod(at(z + 0.002), at(z + 0.06), part.force < 0 ? [0.017, 0.004] : [0, 0.017], PALE),
  ];
}

export function rodsOf(picture: Picture) {
  const { scene } = picture.sheet;
  return new Float32Array([
    ...edgesOf(scene).flatMap((edge, side) => edgeRods(picture, edge, side)),
    ...scene.parts.filter(({ kind }) => isShown(scene, kind)).flatMap((part) => partRods(picture, part)),
    ...axesOf(scene).flatMap(({ length, ticks, at }) => [
      ...rod(at(0), at(length), [0.0015], GREY, 4),
      ...ticks.flatMap((tick) => rod(at(tick), at(tick, 0.015), [0.0015], GREY, 4)),
    ]),
  ]);
}
