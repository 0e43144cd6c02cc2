// Checks of the caller's matrices. `name` is the argument as the documentation spells it.
import { isGpuBuffer } from '../../backend/backend.js';
import { checkWholeNumber, isArrayLike, show } from '../../base/checks.js';
import { invalidInput, unsupported } from '../../base/errors.js';
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import { peakOf } from '../lines.js';
import { entryOf, pick, type Stack } from '../stack.js';
import type { DenseMatrix } from './types.js';

/** A copy of an argument, which a routine may change. */
export interface Input extends Stack {
  name: string;
  /** Whether the caller gave it as a batch. */
  batched: boolean;
  /** Whether the caller's values were f32. */
  single: boolean;
}

export const shapeOf = ({ rows, columns }: Stack) => `${rows} × ${columns}`;

/** The subject of a message about one matrix. */
export const nameOf = ({ name, batched }: Input, entry: number) => (batched ? `${name} (batch entry ${entry})` : name);

export function readMatrix(name: string, matrix: DenseMatrix): Input {
  if (typeof matrix !== 'object' || matrix === null || isArrayLike(matrix) || matrix instanceof Promise) {
    throw invalidInput(`${name} must be a matrix, { rows, columns, values }, but is ${show(matrix)}.`);
  }
  if ('rowOffsets' in matrix) throw invalidInput(`${name} is a sparse matrix. Give every entry, row by row.`);
  const rows = checkWholeNumber(`${name}.rows`, matrix.rows, 1);
  const columns = checkWholeNumber(`${name}.columns`, matrix.columns, 1);
  const batched = matrix.batch !== undefined;
  const batch = batched ? checkWholeNumber(`${name}.batch`, matrix.batch, 1) : 1;
  const given = matrix.values;
  const length = rows * columns * batch;
  if (isGpuBuffer(given)) throw unsupported(`${name}.values is a GPUBuffer. The dense routines take arrays.`);
  if (!isArrayLike(given) || given.length !== length) {
    const layout = `${batched ? `a batch of ${batch}, each ` : ''}${rows} × ${columns}, row by row`;
    throw invalidInput(`${name}.values must be an array of ${length} numbers (${layout}), but is ${show(given)}.`);
  }
  const input = {
    rows,
    columns,
    batch,
    values: new Float64Array(length),
    name,
    batched,
    single: given instanceof Float32Array,
  };
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(given[at])) throw notFinite(input, at, given[at]);
    input.values[at] = given[at];
  }
  return input;
}

function notFinite(input: Input, at: number, value: unknown) {
  const row = Math.floor(at / input.columns);
  const place = `row ${row % input.rows}, column ${at % input.columns} (${input.name}.values[${at}])`;
  const subject = nameOf(input, Math.floor(row / input.rows));
  return invalidInput(`${subject} has ${show(value)} in ${place}. Give finite numbers only.`);
}

/** Both with the same batch: a single matrix goes with every entry of the other. */
export function matchBatches(a: Input, b: Input): [Input, Input] {
  const batch = Math.max(a.batch, b.batch);
  if (a.batch !== b.batch && Math.min(a.batch, b.batch) > 1) {
    throw invalidInput(
      `${a.name}.batch is ${a.batch}, but ${b.name}.batch is ${b.batch}. They must agree, or one be 1.`,
    );
  }
  const spread = (input: Input) => (input.batch === batch ? input : { ...input, ...pick(input, Array(batch).fill(0)) });
  return [spread(a), spread(b)];
}

export function checkSquare(a: Input, remedy = ''): void {
  if (a.rows !== a.columns) throw invalidInput(`${a.name} must be square, but is ${shapeOf(a)}.${remedy}`);
}

export function checkRightSide(a: Input, b: Input): void {
  if (a.rows === b.rows) return;
  throw invalidInput(`a is ${shapeOf(a)}, so b must have ${a.rows} rows, but it is ${shapeOf(b)}.`);
}

/** Replaces A by (A + Aᵀ)/2, if they differ only as the rounding of a product like Q·Λ·Qᵀ would make them. */
export function makeSymmetric(a: Input, precision: Precision, remedy = ''): void {
  checkSquare(a);
  const size = a.rows;
  const tolerance = 32 * Math.sqrt(size) * UNIT_ROUNDOFF[a.single ? 'f32' : precision];
  for (let entry = 0; entry < a.batch; entry++) {
    const values = entryOf(a, entry);
    const roots = new Float64Array(size).map((_, i) => Math.sqrt(peakOf(values, i * size, size)));
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const below = values[i * size + j];
        const above = values[j * size + i];
        if (below === above) continue;
        if (Math.abs(below - above) > tolerance * roots[i] * roots[j]) {
          const entries = `entry (${j}, ${i}) is ${above}, and entry (${i}, ${j}) is ${below}`;
          throw invalidInput(`${nameOf(a, entry)} is not symmetric: ${entries}.${remedy}`);
        }
        values[i * size + j] = values[j * size + i] = below / 2 + above / 2;
      }
    }
  }
}
