// From the caller's context to a workshop, and from what was found to the caller's units.
import { backendFor, uncheckedBackendFor, type Context } from '../backend/context.js';
import { largestMagnitude, type Precision } from '../base/precision.js';
import type { Open } from './least.js';
import type { Posed } from './pencil.js';
import type { Modes } from './types.js';
import { inWorkshop, type Found, type Search } from './workshop.js';

/** The backend on which `precision` runs, and the widest precision that it has. */
export async function wideBackend(context: Context, precision: Precision) {
  const backend = uncheckedBackendFor(context, precision);
  const { wide } = backend.tuning;
  if (wide === 'df64') await backendFor(context, wide);
  return { backend, wide };
}

export function opener(context: Context, { pencil }: Posed, { precision, signal }: Search): Open {
  const backend = uncheckedBackendFor(context, precision);
  // On the CPU, f64 costs no more than f32.
  if (backend.tuning.wide === 'f64') pencil.narrow = false;
  return async (width, work) => {
    const working = width === 'narrow' ? 'f32' : (await wideBackend(context, precision)).wide;
    return inWorkshop(backend, working, pencil, signal, work);
  };
}

export const arrayFor = (precision: Precision) => (precision === 'f32' ? Float32Array : Float64Array);

export function deliver(
  found: Found,
  { unit, massUnit, expand }: Posed,
  { count, precision }: Search,
  method: string,
): Modes {
  const { imaginary, status, iterations } = found;
  const inOrder = <Item>(items: Item[]) => (unit < 0 ? [...items].reverse() : items);
  // Adding 0 turns −0 into 0.
  const inUnits = (values: number[]) => Float64Array.from(inOrder(values).slice(0, count), (value) => value * unit + 0);
  const vectors = inOrder(found.vectors).map((x) => {
    const values = expand(x);
    const factor = imaginary ? 1 : signOf(values) / Math.sqrt(massUnit);
    const vector = precision === 'f32' ? new Float32Array(values.length) : values;
    for (let i = 0; i < values.length; i++) vector[i] = factor * values[i] + 0;
    return vector;
  });
  const residuals = inOrder(found.residuals).slice(0, count);
  const complex = imaginary && { imaginary: inUnits(imaginary) };
  return {
    values: inUnits(found.values),
    ...complex,
    vectors,
    residuals,
    converged: status === 'converged',
    status,
    method,
    iterations,
  };
}

/** That of the first entry of some size, which rounding does not decide as it would between equal peaks. */
function signOf(values: Float64Array): number {
  const large = 0.3 * largestMagnitude(values);
  return Math.sign(values.find((value) => Math.abs(value) > large) ?? 1);
}
