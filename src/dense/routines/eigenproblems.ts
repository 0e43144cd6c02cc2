import type { Context } from '../../backend/context.js';
import { invalidInput } from '../../base/errors.js';
import type { Engine } from '../engine.js';
import { findGeneralEigen } from '../general-eigen.js';
import { forEachEntry } from '../host-engine.js';
import { entryOf, transposed, zeros, type Stack } from '../stack.js';
import { Call } from './call.js';
import { factorDefinite } from './factorisations.js';
import { checkSquare, makeSymmetric, matchBatches, readMatrix, shapeOf, type Input } from './input.js';
import { negated, normalise, scale } from './scaling.js';
import type { DenseMatrix, DenseOptions, DenseResult, EighOptions } from './types.js';

/**
 * The eigenvalues of a symmetric matrix in ascending order, and orthonormal eigenvectors in the columns of `vectors`.
 *
 * @example
 * const { values } = await eigh(context, { rows: 2, columns: 2, values: [2, 1, 1, 2] }); // 1, 3
 */
export async function eigh(
  context: Context,
  a: DenseMatrix,
  options?: EighOptions,
): Promise<{ values: Float32Array | Float64Array; vectors: DenseResult }> {
  const call = new Call(context, options, { extra: ['mass'] });
  const given = readMatrix('a', a);
  const inputs = options?.mass === undefined ? [given] : matchBatches(given, readMatrix('mass', options.mass));
  const [matrix, mass] = inputs as [Input, Input?];
  makeSymmetric(matrix, call.precision, ' Use eig for such a matrix.');
  if (mass && shapeOf(mass) !== shapeOf(matrix))
    throw invalidInput(`a is ${shapeOf(matrix)}, but mass is ${shapeOf(mass)}.`);
  if (mass) makeSymmetric(mass, call.precision);
  const engine = await call.engine();
  const { values, vectors, entries, rows } = await (mass
    ? withMass(call, engine, matrix, mass)
    : standard(engine, matrix));
  return call.finish({
    values: call.output('eigenvalues', values, inputs, { entries }).values,
    vectors: call.output('eigenvectors', vectors, inputs, rows && { rows }),
  });
}

async function standard(engine: Engine, a: Stack) {
  const entries = normalise(a, 'entries');
  return { ...(await engine.eigh(a)), entries, rows: undefined };
}

/** With M = L·Lᵀ, the vectors are L⁻ᵀ times those of L⁻¹·A·L⁻ᵀ. */
async function withMass(call: Call, engine: Engine, a: Stack, mass: Input) {
  call.stage(0.15);
  const { lower, exponents } = await factorDefinite(engine, mass);
  const rows = negated(exponents);
  const outer = normalise(scale(a, { rows, columns: rows }), 'entries');
  const reduced = await engine.divide(lower, 'lower', transposed(await engine.divide(lower, 'lower', a)));
  if (!reduced.values.every(Number.isFinite))
    throw invalidInput(`mass is singular to the precision of ${engine.precision}.`);
  const mirrored = transposed(reduced).values;
  reduced.values = reduced.values.map((value, at) => (value + mirrored[at]) / 2);
  call.stage(0.95);
  const { values, vectors, entries } = await standard(engine, reduced);
  return {
    values,
    vectors: await engine.divide(transposed(lower), 'upper', vectors),
    entries: entries.map((exponent, entry) => exponent + outer[entry]),
    rows,
  };
}

/**
 * The eigenvalues `values[j]` + i·`imaginary[j]` of any real matrix, in no particular order, and right eigenvectors of
 * unit length. A complex pair is adjacent, with the positive part first, and its vectors are column j ± i·column j + 1.
 * It runs on the host, in f64.
 */
export async function eig(
  context: Context,
  a: DenseMatrix,
  options?: DenseOptions,
): Promise<{ values: Float32Array | Float64Array; imaginary: Float32Array | Float64Array; vectors: DenseResult }> {
  const call = new Call(context, options, { onHost: true });
  const input = readMatrix('a', a);
  checkSquare(input);
  const { rows: size, batch } = input;
  const entries = normalise(input, 'entries');
  // The real parts and then the imaginary ones, since either alone may be too small for the precision.
  const [parts, vectors] = [zeros(1, 2 * size, batch), zeros(size, size, batch)];
  await forEachEntry(call.job, batch, function* (entry) {
    const found = yield* findGeneralEigen(entryOf(input, entry), size);
    entryOf(parts, entry).set([...found.values, ...found.imaginary]);
    entryOf(vectors, entry).set(found.vectors);
  });
  const both = call.output('eigenvalues', parts, [input], { entries }).values;
  const [values, imaginary] = [0, 1].map((part) => both.filter((_, at) => Math.floor(at / size) % 2 === part));
  return call.finish({ values, imaginary, vectors: call.output('eigenvectors', vectors, [input]) });
}
