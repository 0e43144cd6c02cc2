// @ts-check
// SciPy's sparse LU, timed in the same run as the suites 'direct' and 'plate'.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../system/processes.js';
import { findPython } from '../system/python.js';
import { bundle } from '../vite/bundle.js';
import { root } from '../vite/source.js';

/** @typedef {import('../../bench/harness.js').Row} Row */

const PROGRAM = `
import sys, time
from scipy.io import mmread
from scipy.sparse import diags, kronsum
from scipy.sparse.linalg import splu
if sys.argv[1].isdigit():
    side = int(sys.argv[1])
    line = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    matrix = kronsum(line, line).tocsc()
else:
    matrix = mmread(sys.argv[1]).tocsc()
start = time.perf_counter()
splu(matrix)
print(1000 * (time.perf_counter() - start))
`;

/**
 * The milliseconds of `splu`, if any Python here has it.
 * @param {number | string} matrix The side of a 5-point matrix, or the path of a Matrix Market file.
 */
async function timeSplu(matrix) {
  const python = await findPython('scipy');
  return python ? Number(await run(python, ['-c', PROGRAM, String(matrix)])) : undefined;
}

/** The same for the assembled matrix of a cantilever plate. @param {number} side */
async function timeSpluOfCantilever(side) {
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-splu-'));
  try {
    const [library, file] = [join(folder, 'library.mjs'), join(folder, 'plate.mtx')];
    await writeFile(library, await bundle(join(root, 'src/index.ts')));
    const { assemble, writeMatrixMarket } = await import(pathToFileURL(library).href);
    const edges = { xMin: 'clamped', xMax: 'free', yMin: 'free', yMax: 'free' };
    await writeFile(file, writeMatrixMarket(assemble({ grid: { size: [side, side] }, edges, rigidity: 1 }, 1).matrix));
    return await timeSplu(file);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/**
 * The rows, of which the first `count` are times in seconds, with those as ratios to SciPy's.
 * @param {Row[]} rows @param {number | undefined} ms @param {{ count: number, atMost: number }} first
 */
function asRatios([first, ...others], ms, { count, atMost }) {
  if (ms === undefined)
    return [{ ...first, name: `${first.name} (not compared: found no Python with SciPy)` }, ...others];
  const asRatio = (/** @type {Row} */ row) => ({ ...row, value: (1000 * row.value) / ms, unit: '× splu' });
  const splu = { name: "SciPy's splu of the same matrix", value: ms / 1000, unit: 's', ms };
  return [{ ...asRatio(first), atMost }, ...others.slice(0, count - 1).map(asRatio), splu, ...others.slice(count - 1)];
}

/**
 * A suite's rows, with its set-up times as ratios to SciPy's where it has any to compare.
 * @param {string} suite @param {Row[]} rows @param {boolean} smoke
 */
export async function againstSuperLu(suite, rows, smoke) {
  if (suite === 'direct') return asRatios(rows, await timeSplu(smoke ? 17 : 513), { count: 2, atMost: 2 });
  if (suite === 'plate') return asRatios(rows, await timeSpluOfCantilever(smoke ? 17 : 257), { count: 1, atMost: 3 });
  return rows;
}
