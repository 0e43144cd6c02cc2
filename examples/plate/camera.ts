import { mat4, vec3 } from 'wgpu-matrix';
import { clamp } from './scene.js';

const FIELD_OF_VIEW = 0.5;

/** Orbits the sheet, and converts between the world and the canvas. */
export class Camera {
  #azimuth = -1.9;
  #elevation = 0.6;
  #distance = 1.9;
  #target = [0.5, 0.5, 0];
  #size = 1;
  readonly #canvas: HTMLCanvasElement;

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
  }

  /** Centres on a sheet of these sides, of which the longer is 1. */
  frame(width: number, depth: number): void {
    this.#target = [width / 2, depth / 2 - 0.05, -0.11];
    this.#size = 0.6 + 0.66 * depth;
  }

  orbit(around: number, upward: number): void {
    this.#azimuth += around;
    this.#elevation = clamp(this.#elevation + upward, 0.05, 1.5);
  }

  zoom(factor: number): void {
    this.#distance = clamp(this.#distance / factor, 1, 5);
  }

  get #aspect() {
    return this.#canvas.clientWidth / this.#canvas.clientHeight || 1;
  }

  eye(): Float32Array {
    const level = Math.cos(this.#elevation);
    const direction = [level * Math.cos(this.#azimuth), level * Math.sin(this.#azimuth), Math.sin(this.#elevation)];
    // A narrow canvas needs more distance to show the whole plate.
    return vec3.addScaled(this.#target, direction, this.#distance * Math.max(this.#size, 1.7 / this.#aspect));
  }

  worldToClip(): Float32Array {
    const projection = mat4.perspective(FIELD_OF_VIEW, this.#aspect, 0.1, 20);
    return mat4.multiply(projection, mat4.lookAt(this.eye(), this.#target, [0, 0, 1]));
  }

  /** Fractions of the canvas, from its upper left corner. */
  project(point: number[]): [left: number, top: number] {
    const [x, y] = vec3.transformMat4(point, this.worldToClip());
    return [(1 + x) / 2, (1 - y) / 2];
  }

  /** Where the pointer's ray meets the level plane at `height`, if it does. */
  pick({ clientX, clientY }: MouseEvent, height: number): [x: number, y: number] | undefined {
    const box = this.#canvas.getBoundingClientRect();
    const clip = [(2 * (clientX - box.left)) / box.width - 1, 1 - (2 * (clientY - box.top)) / box.height, 1];
    const eye = this.eye();
    const ray = vec3.subtract(vec3.transformMat4(clip, mat4.inverse(this.worldToClip())), eye);
    const along = (height - eye[2]) / ray[2];
    return along > 0 && along < Infinity ? [eye[0] + along * ray[0], eye[1] + along * ray[1]] : undefined;
  }
}
