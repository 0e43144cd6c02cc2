// A whole solution, in each format.
import { writeFile } from 'node:fs/promises';
import { sampleMask } from '../../discretisation/field.js';
import { writeMatrixMarket, writeNpy, writeVtk } from '../../index.js';
import type { Output } from '../engine.js';
import { gridOf } from '../problem/grid.js';
import type { Loaded } from '../solve/task.js';
import { cannotWrite } from './drafts.js';

type Solution = Float32Array | Float64Array;

const VALUES_PER_BLOCK = 2 ** 14;

function* csvBlocks(solution: Solution, width: number): Generator<string> {
  const block = width * Math.ceil(VALUES_PER_BLOCK / width);
  for (let first = 0; first < solution.length; first += block) {
    yield Array.from(
      solution.subarray(first, first + block),
      (value, n) => value + ((n + 1) % width ? ',' : '\n'),
    ).join('');
  }
}

/** The colour maps take a while to load, so only a picture pays for them. */
async function draw({ kind, problem }: Loaded, solution: Solution, name: string): Promise<Uint8Array> {
  if (kind === 'mesh') return (await import('../picture/mesh.js')).drawMesh(problem.mesh, solution, name);
  if (kind === 'matrix') {
    const { drawCurve } = await import('../picture/curve.js');
    return drawCurve(solution, name, { name: 'i', range: [1, solution.length] }, (n) => n + 1);
  }
  const grid = gridOf(problem);
  const [nx, ny, nz] = grid.size;
  const first = nx * ny * (nz >> 1);
  const leftOut = grid.dimensions > 1 && (kind === 'plate' ? problem.cutout : problem.solid);
  const mask = leftOut ? sampleMask(grid, 'mask', leftOut) : undefined;
  const values = solution.subarray(first, first + nx * ny).map((value, n) => (mask?.[first + n] ? NaN : value));
  return (await import('../picture/grid.js')).drawGrid({ values, problem, name });
}

async function contentOf(format: Output['format'], loaded: Loaded, solution: Solution) {
  const { kind, problem } = loaded;
  const name = { poisson: 'u', mesh: 'u', plate: 'w', matrix: 'x' }[kind];
  const size = 'grid' in problem ? problem.grid.size : [solution.length];
  if (format === 'npy') return writeNpy(solution, size);
  if (format === 'csv') return csvBlocks(solution, size.length > 1 ? size[0] : 1);
  if (format === 'png') return draw(loaded, solution, name);
  if (format === 'mtx' || kind === 'matrix') return writeMatrixMarket(solution);
  return writeVtk(problem, { [name]: solution });
}

/** Writes each output's draft. */
export async function writeDrafts(outputs: Output[], loaded: Loaded, solution: Solution, signal: AbortSignal) {
  for (const output of outputs) {
    const content = await contentOf(output.format, loaded, solution);
    await writeFile(output.draft, content, { signal, flag: 'wx' }).catch((error) => cannotWrite(output, error));
  }
}
