// The solution, which stays in the scratch folder and is read a piece at a time.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { VectorFile, type IndexBytes } from './binary.js';
import { breathe, PIECE, type OpenFiles } from './open-file.js';
import { rankFailure } from './ranks.js';

export interface Solution {
  length: number;
  range: [number, number];
  read(first: number, count: number): Float64Array;
  pieces(): AsyncIterable<{ first: number; values: Float64Array }>;
}

/** Puts PETSc's unknowns in the places that `Slab.points` left for them. */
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
  const points = new VectorFile(files.open(join(folder, 'points.dat'), 'r+'), width);
  const { length } = points;

  async function* pieces() {
    for (let first = 0; first < length; first += PIECE / 8) {
      await breathe(signal);
      yield { first, values: points.read(first, PIECE / 8) };
    }
  }

  let [least, most, used] = [Infinity, -Infinity, 0];
  for await (const { first, values } of pieces()) {
    const next = found?.read(used, values.length) ?? [];
    for (let at = 0, n = 0; at < values.length; at++) {
      if (Number.isNaN(values[at])) {
        values[at] = next[n++];
        used++;
      }
      least = Math.min(least, values[at]);
      most = Math.max(most, values[at]);
    }
    points.overwrite(values, first);
  }
  return { length, range: [least, most], read: (first, count) => points.read(first, count), pieces };
}
