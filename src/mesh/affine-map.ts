// y = constants + B·[x; C·x] on a backend. B's rows are short. C's, which take means, may be as long as x.
import type { Scope, Vector } from '../backend/backend.js';
import { RowBuilder } from '../amg/network.js';
import type { Precision } from '../base/precision.js';
import type { Rows } from '../matrix/square-matrix.js';
import { wordsOf } from '../solver/transfer.js';
import { combineKernel } from './kernels.js';

export interface AffineMap {
  /** The length of x. Column `inputs` + n of B takes row n of C·x. */
  inputs: number;
  rows: Rows;
  constants?: Float64Array;
  sums?: Rows;
}

/** The formats of x and y, and that of the arithmetic, which is at least as wide. */
export interface Formats {
  from: Precision;
  to: Precision;
  working: Precision;
}

type Apply = (x: Vector, y: Vector) => void;

/** The most terms of a long row that one thread adds. */
const PIECE = 32;

const countOf = ({ offsets }: Rows) => offsets.length - 1;

export function buildRows(count: number, fill: (row: number, push: (column: number, value: number) => void) => void) {
  const builder = new RowBuilder(count, count);
  const push = builder.push.bind(builder);
  for (let row = 0; row < count; row++) {
    fill(row, push);
    builder.endRow(row);
  }
  return builder.finish();
}

export function prepareAffineMap(scope: Scope, { inputs, rows, constants, sums }: AffineMap, formats: Formats): Apply {
  const { from, to, working } = formats;
  const threads = countOf(rows);
  const launch = scope.kernel(combineKernel, working, { threads, inputs, xWords: wordsOf(from), yWords: wordsOf(to) });
  const buffers = {
    offsets: scope.upload('u32', rows.offsets),
    columns: scope.upload('u32', rows.columns),
    values: scope.upload(working, rows.values),
    constants: constants ? scope.upload(working, constants) : scope.vector(working, threads),
    sums: sums && scope.vector(working, countOf(sums)),
  };
  const sum = sums && prepareSums(scope, inputs, sums, { from, to: working, working });
  return (x, y) => {
    sum?.(x, buffers.sums!);
    launch({ ...buffers, x, y });
  };
}

/** Long rows are cut into pieces, whose sums are then added in the same way. */
function prepareSums(scope: Scope, inputs: number, rows: Rows, formats: Formats): Apply {
  const { offsets } = rows;
  const starts: number[] = [];
  const totals = buildRows(countOf(rows), (row, push) => {
    let start = offsets[row];
    do push(starts.push(start) - 1, 1);
    while ((start += PIECE) < offsets[row + 1]);
  });
  const pieces = { ...rows, offsets: Uint32Array.from([...starts, rows.columns.length]) };
  const sumPieces = prepareAffineMap(scope, { inputs, rows: pieces }, formats);
  if (starts.length === countOf(rows)) return sumPieces;
  const partial = scope.vector(formats.working, starts.length);
  const sumTotals = prepareSums(scope, starts.length, totals, { ...formats, from: formats.working });
  return (x, y) => (sumPieces(x, partial), sumTotals(partial, y));
}
