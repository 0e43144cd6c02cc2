// The solution, which stays in the scratch folder and is read a piece at a time.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { rangeOf } from '../solve/statistics.js';
import { VectorFile, type IndexBytes } from './binary.js';
import { breathe, PIECE, type OpenFiles } from './open-file.js';
import { rankFailure } from './ranks.js';
import { HELD } from './slab.js';

export interface Solution {
  length: number;
  range: [number, number];
  read(first: number, count: number): Float64Array;
  pieces(): AsyncIterable<{ first: number; values: Float64Array }>;
}

/** Puts PETSc's unknowns among the held values, in the file of those. */
export async function readSolution(
  folder: string,
  { unknowns, width }: { unknowns: number; width: IndexBytes },
  files: OpenFiles,
  signal: AbortSignal,
): Promise<Solution> {
  const path = join(folder, 'solution.dat');
  const found = existsSync(path) ? new VectorFile(files.open(path, 'r'), width) : undefined;
  if ((found?.length ?? 0) !== unknowns) {
    throw rankFailure(`The ranks left no whole solution in ${folder}. See that its disk has room, and is shared.`);
  }
  const [points, sources] = ['held.dat', 'sources.dat'].map(
    (name) => new VectorFile(files.open(join(folder, name), 'r+'), width),
  );
  const { length } = points;

  async function* pieces() {
    for (let first = 0; first < length; first += PIECE / 8) {
      await breathe(signal);
      yield { first, values: points.read(first, PIECE / 8) };
    }
  }

  let [least, most] = [Infinity, -Infinity];
  for await (const { first, values } of pieces()) {
    const from = sources.read(first, values.length);
    const [low, high] = rangeOf(from.map((source) => (source === HELD ? NaN : source)));
    const near = found?.read(low, high - low + 1) ?? [];
    for (let at = 0; at < values.length; at++) {
      if (from[at] !== HELD) values[at] = near[from[at] - low];
      least = Math.min(least, values[at]);
      most = Math.max(most, values[at]);
    }
    points.overwrite(values, first);
  }
  return { length, range: [least, most], read: (first, count) => points.read(first, count), pieces };
}
