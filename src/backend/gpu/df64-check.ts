// A shader compiler may optimise away the steps that recover rounding errors, so df64 is tried before it is trusted.
import { unsupported } from '../../base/errors.js';
import { buildInScope, type Backend } from '../backend.js';
import type { GpuBackend } from './gpu-backend.js';
import { arithmeticKernel } from './kernels.js';
import type { Df64Variant } from './prelude.js';

const CASES = 256;
const TOLERANCE = 2 ** -44;

/** Operands with full low words, exponents up to 2^±31 apart, and sums that cancel. */
function operands(): [Float64Array, Float64Array] {
  // 47 bits are exact in df64, and keep a cancelling sum exact in the f64 that checks it.
  const digits = (seed: number) => Math.round((1 + Math.abs(Math.sin(seed))) * 2 ** 46) / 2 ** 46;
  const a = Float64Array.from({ length: CASES }, (_, i) => (i & 1 ? -1 : 1) * digits(i + 1));
  const b = a.map((x, i) =>
    i % 4 === 3 ? -x + Math.round(digits(i) * 2 ** (i % 44)) / 2 ** 46 : digits(i + 0.5) * 2 ** ((i % 63) - 31),
  );
  return [a, b];
}

/** The largest relative error of the backend's df64 operations. */
export async function measureDf64Error(backend: Backend): Promise<number> {
  const [a, b] = operands();
  const { scope, built } = await buildInScope(backend, (scope) => ({
    launch: scope.kernel(arithmeticKernel, 'df64', { threads: CASES / 4 }),
    buffers: { a: scope.upload('df64', a), b: scope.upload('df64', b), results: scope.vector('df64', 4 * CASES) },
  }));
  try {
    const submitted = backend.submit(() => built.launch(built.buffers));
    const [results] = await Promise.all([backend.read(built.buffers.results), submitted]);
    const exact = new Float64Array(4 * CASES);
    arithmeticKernel.cpu!('f64')({ a, b, results: exact }, {}, 1);
    return exact.reduce((worst, value, i) => Math.max(worst, Math.abs(results[i] / value - 1)), 0);
  } finally {
    scope.release();
  }
}

/** Leaves the backend on the first variant that is right on its device. */
export async function chooseDf64(backend: GpuBackend, variants: Df64Variant[] = ['float', 'integer']): Promise<void> {
  for (const variant of variants) {
    backend.df64Variant = variant;
    if ((await measureDf64Error(backend)) <= TOLERANCE) return;
  }
  throw unsupported("This device computes df64 wrongly. Use 'f32', or backend 'cpu'.");
}
