// What a benchmark suite is made of. Suites run in Chrome, and every time is a ratio to another of the same run.
import type { Context } from 'gridsolve';

export interface Counts {
  dispatches: number;
  readbacks: number;
  bytesMoved: number;
}

export interface Timing extends Counts {
  /** The median. */
  ms: number;
}

export interface Row extends Partial<Timing> {
  name: string;
  value: number;
  /** Such as 'triads', '× faster', 'bytes a point' or 'iterations'. */
  unit: string;
  atMost?: number;
  atLeast?: number;
  /** The relative error of the timed answer. */
  error?: number;
  iterations?: number;
}

export interface Bench {
  /** On WebGPU. */
  context: Context;
  device: GPUDevice;
  /** Set by --smoke: use tiny sizes, only to show that the suite runs. */
  smoke: boolean;
  /** Runs `action` once to warm up and then `repeats` times, waiting for the device each time. */
  time(action: () => unknown, repeats?: number): Promise<Timing>;
  /** The same for work recorded into an encoder. */
  timeEncoded(record: (encoder: GPUCommandEncoder) => void, repeats?: number): Promise<Timing>;
  /** What one more iteration costs: the difference between recording 1 + `extra` iterations and recording one. */
  timeIteration(record: (encoder: GPUCommandEncoder, iterations: number) => void, extra?: number): Promise<Timing>;
  /** The milliseconds of one vec4f pass v = u + 2f over this many values, measured now. */
  triad(points: number): Promise<number>;
  /** `measure` in triads: the median of several rounds, each between two triads, since a machine's speed drifts. */
  inTriads(points: number, measure: () => Promise<Timing>): Promise<Timing & Pick<Row, 'value' | 'unit'>>;
  /** A storage buffer of these values, or of this many zeros. It is destroyed when the suite ends. */
  buffer(values: Float32Array | number): GPUBuffer;
  read(buffer: GPUBuffer): Promise<Float32Array>;
  report(row: Row): void;
}

/** Each file in bench/suites exports one as its default. */
export type Suite = (bench: Bench) => Promise<void>;
