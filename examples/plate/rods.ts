// The supports and the load arrows, as instances for rods.wgsl.
import { edgesOf, MOST_LOADS, SIDE, type Load, type Scene } from './scene.js';

/** The height at which a load's handle floats, above the highest that the surface is drawn. */
export const HANDLE_HEIGHT = 0.34;

const ROUND = 16;
export const ROD_VERTICES = 18 * ROUND;
export const ROD_FLOATS = 14;
export const MOST_RODS = 4 + 2 * MOST_LOADS;

export const ROD_LAYOUT: GPUVertexBufferLayout = {
  arrayStride: 4 * ROD_FLOATS,
  stepMode: 'instance',
  attributes: [
    { shaderLocation: 0, offset: 0, format: 'float32x4' },
    { shaderLocation: 1, offset: 16, format: 'float32x4' },
    { shaderLocation: 2, offset: 32, format: 'float32x2' },
    { shaderLocation: 3, offset: 40, format: 'float32' },
    { shaderLocation: 4, offset: 44, format: 'float32x3' },
  ],
};

const BAR = 0.022;

/** `outward` is the distance of the rod's axis from the edge, and `overhang` how far it runs past each corner. */
const SUPPORTS = {
  clamped: { sides: 4, radius: BAR * Math.SQRT2, outward: BAR, overhang: 2 * BAR, z: 0, colour: [0.46, 0.52, 0.61] },
  'simply-supported': { sides: 3, radius: 0.028, outward: 0, overhang: 0, z: -0.029, colour: [0.85, 0.66, 0.36] },
  held: { sides: ROUND, radius: 0.01, outward: 0.005, overhang: 0.01, z: 0, colour: [0.66, 0.72, 0.8] },
};

function support(edge: keyof typeof SUPPORTS, sideIndex: number): number[] {
  const { sides, radius, outward, overhang, z, colour } = SUPPORTS[edge];
  // Only the left and right supports fill the corners.
  const beyond = sideIndex < 2 ? overhang : 0;
  const across = sideIndex % 2 ? 1 + outward : -outward;
  const end = (along: number) => [...(sideIndex < 2 ? [across, along] : [along, across]), z, radius];
  return [...end(-beyond), ...end(1 + beyond), 0, 0, sides, ...colour];
}

function arrow({ x, y, force }: Load, selected: boolean): number[] {
  const colour = selected ? [1, 1, 1] : [0.72, 0.77, 0.85];
  const end = (z: number, radius: number) => [x / SIDE, y / SIDE, z, radius];
  const [lower, upper] = force < 0 ? [0.017, 0.004] : [0, 0.017];
  const shaft = [...end(0.04, 0.004), ...end(HANDLE_HEIGHT, 0.004), 1, 0, ROUND, ...colour];
  const head = [...end(0.002, lower), ...end(0.06, upper), 1, 1, ROUND, ...colour];
  return [...shaft, ...head];
}

export const rodsOf = (scene: Scene) =>
  new Float32Array([
    ...edgesOf(scene).flatMap((edge, index) => (edge === 'free' ? [] : support(edge, index))),
    ...scene.loads.flatMap((load) => arrow(load, load === scene.selected)),
  ]);
