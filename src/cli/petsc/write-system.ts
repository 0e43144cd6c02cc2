// A system into the scratch folder, as the files that driver.py loads.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { GridsolveError } from '../../base/errors.js';
import type { Job } from '../engine.js';
import { encodeIndices, encodeReals, MATRIX_ID, VectorFile, type IndexBytes } from './binary.js';
import { breathe, OpenFiles, PIECE } from './open-file.js';
import { Regions } from './regions.js';
import type { System } from './slab.js';

const VECTORS = ['rhs', 'initial', 'sums', 'volume', 'regions', 'sources', 'held'] as const;

function checkIndices(entries: number, width: IndexBytes): void {
  if (width === 8 || entries < 2 ** 31) return;
  throw new GridsolveError(
    'out-of-memory',
    `The matrix has ${entries} entries or more, beyond the 2³¹ of this PETSc's 32-bit indices. Use a build with 64-bit ` +
      'ones: on Debian, install python3-petsc4py-64-real and set PETSC_DIR to its folder in /usr/lib/petscdir.',
  );
}

export async function writeSystem(
  system: System,
  folder: string,
  width: IndexBytes,
  { signal, show }: Pick<Job, 'signal' | 'show'>,
): Promise<{ unknowns: number; regions: number; sums: boolean }> {
  checkIndices(system.leastEntries, width);
  const files = new OpenFiles();
  const pathOf = (name: string) => join(folder, `${name}.dat`);
  try {
    const [matrix, columns, values] = ['matrix', 'columns', 'values'].map((name) => files.open(pathOf(name), 'w+'));
    const vectors = VECTORS.map((name) => new VectorFile(files.open(pathOf(name), 'w+'), width));
    const regions = new Regions();
    let [unknowns, entries, points] = [0, 0, 0];
    const writeHeader = () => matrix.write(encodeIndices([MATRIX_ID, unknowns, unknowns, entries], width), 0);
    writeHeader();
    for await (const slab of system.slabs(signal)) {
      const { offsets } = slab;
      unknowns += slab.rhs.length;
      checkIndices((entries += slab.values.length), width);
      const lengths = offsets.subarray(1).map((end, row) => end - offsets[row]);
      matrix.write(encodeIndices(lengths, width));
      for (let at = 0; at < slab.values.length; at += PIECE / 8) {
        columns.write(encodeIndices(slab.columns.subarray(at, at + PIECE / 8), width));
        values.write(encodeReals(slab.values.subarray(at, at + PIECE / 8)));
      }
      const given = { ...slab, regions: regions.add(slab) };
      VECTORS.forEach((name, n) => given[name] && vectors[n].append(given[name]));
      show({ label: 'Write the system', fraction: (points += slab.held.length) / system.points });
      await breathe(signal);
    }
    writeHeader();
    for (const [name, part] of Object.entries({ columns, values })) {
      for (let at = 0, { size } = part; at < size; at += PIECE) {
        matrix.write(part.read(at, PIECE));
        await breathe(signal);
      }
      truncateSync(pathOf(name));
    }
    const { count, label } = regions.finish();
    const labels = vectors[VECTORS.indexOf('regions')];
    for (let first = 0; count > 0 && first < unknowns; first += PIECE / 8) {
      labels.overwrite(labels.read(first, PIECE / 8).map(label), first);
      await breathe(signal);
    }
    return { unknowns, regions: count, sums: vectors[VECTORS.indexOf('sums')].length > 0 };
  } finally {
    files.close();
  }
}
