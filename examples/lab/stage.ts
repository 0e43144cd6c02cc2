import type { GridSolver } from 'gridsolve';
import type { FrameLoop } from '../common/frame-loop.js';
import type { Governor } from '../common/governor.js';
import type { Gpu } from '../common/session.js';
import type { Summary } from '../common/summary.js';
import type { Fields, Scene } from './scene.js';

/** What the page lends to a study, for one device and one resolution. */
export interface Stage {
  gpu: Gpu;
  /** Aborted when the study ends, or the device is lost. */
  signal: AbortSignal;
  fields: Fields;
  /** The field that is shown, a value a cell, and its summary. */
  values: GPUBuffer;
  summary: Summary;
  frames: FrameLoop;
  /** Takes the time of a frame that tells the adapter's speed. */
  record: Governor['record'];
  isPainting(): boolean;
  wantsCharges(): boolean;
  /** Records the picture of `values`, coloured over this range, or else over the one that `summary` has found. */
  paint(encoder: GPUCommandEncoder, range?: Range): void;
  /** Reads the value under the pointer again. */
  probe(): void;
}

export interface Range {
  min: number;
  max: number;
}

/** A study at work. */
export interface Run {
  /** Catches up with the scene, and submits a frame. */
  frame(scene: Scene): void | Promise<void>;
  /** False while `values` holds no result. */
  readonly hasResult: boolean;
  /** Interpolates in the field that `values` holds now. */
  readonly sample: GridSolver['sample'];
  /** What tells this result from the study's others, for a file's name. */
  readonly suffix: string;
  destroy(): void;
}
