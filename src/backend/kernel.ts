// A kernel is a WGSL shader and its CPU twin, which compute the same thing from the same buffers and parameters.
import type { Precision } from '../base/precision.js';
import { arithmetics, type Arithmetic } from './cpu/arithmetic.js';

/** A .wgsl file as scripts/vite/wgsl.js loads it. */
export interface Shader {
  /** Its path below shaders/, with no extension, which labels its modules and pipelines. */
  name: string;
  /** The source: each include, then the file itself. */
  parts: string[];
}

/** A vector on the CPU. A df64 value is held as the f64 sum of its two words. */
export type Data = Float32Array | Float64Array | Uint32Array;
export type Buffers<Name extends string> = Record<Name, Data>;

/** `normScale` is the power of two by which a residual is multiplied before it is squared. */
export type Twin<Name extends string, Params> = (buffers: Buffers<Name>, params: Params, normScale: number) => void;

export interface Kernel<Name extends string, Params> {
  shader: Shader;
  /** Absent only where the CPU's tuning chooses other kernels for the same work. */
  cpu?: (precision: Precision) => Twin<Name, Params>;
  /** Buffers that are read as well as written, which count twice in `bytesMoved`. */
  updates?: readonly NoInfer<Name>[];
  /** For a kernel that touches only part of its buffers: the most bytes that one thread moves in any of them. */
  bytesPerThread?: number;
  /** For a kernel that is slow by its length and not by its bytes: the loads that must follow one another. */
  depth?: number;
}

/* @__NO_SIDE_EFFECTS__ */
export function defineKernel<Name extends string, Params = object>(kernel: Kernel<Name, Params>): Kernel<Name, Params> {
  return kernel;
}

/** Builds a function over each precision's arithmetic. The build passes three copies: see scripts/vite/per-precision.js. */
/* @__NO_SIDE_EFFECTS__ */
export function perPrecision<T>(
  f32: (real: Arithmetic) => T,
  df64: NoInfer<(real: Arithmetic) => T> = f32,
  f64: NoInfer<(real: Arithmetic) => T> = f32,
): (precision: Precision) => T {
  const factories = { f32, df64, f64 };
  const built: Partial<Record<Precision, T>> = {};
  return (precision) => (built[precision] ??= factories[precision](arithmetics[precision]));
}

/** The same for code that runs in f32 and f64 only, as preconditioners do. */
/* @__NO_SIDE_EFFECTS__ */
export function perInnerPrecision<T>(f32: (real: Arithmetic) => T, f64: NoInfer<(real: Arithmetic) => T> = f32) {
  return perPrecision(f32, f32, f64);
}

/** One copy for all precisions, for code that runs too briefly for V8 to optimise. */
/* @__NO_SIDE_EFFECTS__ */
export function anyPrecision<T>(build: (real: Arithmetic) => T) {
  return perPrecision(build, build, build);
}
