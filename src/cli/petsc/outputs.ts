// A grid's solution into its files, a piece at a time. They have the bytes that the command writes from a whole array.
import { writeFile } from 'node:fs/promises';
import type { Triple } from '../../base/arrays.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { sampleMask } from '../../discretisation/field.js';
import { coordinate } from '../../discretisation/grid.js';
import { bytesOf } from '../../files/numbers.js';
import { writeHeader } from '../../files/numpy/header.js';
import { writeImage } from '../../files/vtk/write.js';
import type { Job, Output } from '../engine.js';
import { loadProblem } from '../fields/load-problem.js';
import { cannotWrite } from '../output/drafts.js';
import { writeDrafts } from '../output/write.js';
import { gridOf } from '../problem/grid.js';
import { isFieldFile, type PoissonSpec } from '../problem/types.js';
import type { OpenFiles } from './open-file.js';
import { openPlanes } from './planes.js';
import type { Solution } from './solution.js';

interface Source {
  problem: PoissonSpec;
  files: OpenFiles;
}

type Format = (solution: Solution, grid: Grid, source: Source) => AsyncIterable<Uint8Array | string>;

async function* npy(solution: Solution, { size, dimensions }: Grid) {
  yield writeHeader('<f8', size.slice(0, dimensions).reverse());
  for await (const { values } of solution.pieces()) yield bytesOf(values);
}

async function* csv(solution: Solution, { size, dimensions }: Grid) {
  const width = dimensions > 1 ? size[0] : 1;
  for await (const { first, values } of solution.pieces()) {
    yield Array.from(values, (value, n) => `${value}${(first + n + 1) % width ? ',' : '\n'}`).join('');
  }
}

async function* mtx(solution: Solution) {
  yield `%%MatrixMarket matrix array real general\n${solution.length} 1\n`;
  for await (const { values } of solution.pieces()) yield `${values.join('\n')}\n`;
}

/** The file of an empty array, with the real one's count and bytes in place of its own. */
async function* vti(solution: Solution, grid: Grid) {
  const counted = (bytes: number) => Buffer.from(BigUint64Array.of(BigInt(bytes)).buffer);
  const empty = writeImage(grid, [{ name: 'u', values: new Float64Array(), components: 1, count: solution.length }]);
  const [head, tail] = Buffer.from(empty).toString().split(counted(0).toString('base64'));
  yield head;
  let left: Buffer = counted(8 * solution.length);
  for await (const { values } of solution.pieces()) {
    const bytes = Buffer.concat([left, bytesOf(values)]);
    const whole = bytes.length - (bytes.length % 3);
    yield bytes.toString('base64', 0, whole);
    left = bytes.subarray(whole);
  }
  yield left.toString('base64') + tail;
}

/** Of a 3D grid: the middle plane, less its solid points. */
async function* png(solution: Solution, grid: Grid, { problem, files }: Source) {
  const [nx, ny, nz] = grid.size;
  const { solid = 0 } = problem;
  const plane = { ...grid, size: [nx, ny, 1] as Triple, points: nx * ny };
  const z = coordinate(grid, 2, nz >> 1);
  const field = isFieldFile(solid)
    ? (await openPlanes(solid, problem.grid.size, files))([nz >> 1])
    : (x: number, y: number) => (typeof solid === 'number' ? solid : solid(x, y, z));
  const mask = sampleMask(plane, 'solid', field);
  const values = solution.read(nx * ny * (nz >> 1), nx * ny).map((value, n) => (mask[n] ? NaN : value));
  yield (await import('../picture/grid.js')).drawGrid({ values, problem, name: 'u' });
}

const FORMATS: Partial<Record<Output['format'], Format>> = { npy, csv, mtx, vti, png };

export async function streamDrafts(
  { parsed, outputs, signal }: Job & { parsed: { kind: 'poisson' } },
  solution: Solution,
  files: OpenFiles,
): Promise<void> {
  const { problem } = parsed;
  const grid = gridOf(problem);
  for (const output of outputs) {
    // Below three dimensions, a picture shows every point.
    if (output.format === 'png' && grid.dimensions < 3) {
      await writeDrafts([output], await loadProblem(parsed), solution.read(0, solution.length), signal);
    } else {
      const parts = FORMATS[output.format]!(solution, grid, { problem, files });
      await writeFile(output.draft, parts, { flag: 'wx' }).catch((error) => cannotWrite(output, error));
    }
  }
}
