// @ts-check
// SciPy's sparse LU, timed in the same run as the suite 'direct'.
import { run } from '../system/processes.js';

/** A distribution's SciPy belongs to its own Python, which need not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3', 'python'];

const PROGRAM = `
import sys, time
from scipy.sparse import diags, kronsum
from scipy.sparse.linalg import splu
side = int(sys.argv[1])
line = diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
matrix = kronsum(line, line).tocsc()
start = time.perf_counter()
splu(matrix)
print(1000 * (time.perf_counter() - start))
`;

/** The milliseconds of `splu` on the 5-point matrix of side², if any Python here has it. @param {number} side */
async function timeSplu(side) {
  for (const python of PYTHONS) {
    const ms = Number(await run(python, ['-c', PROGRAM, String(side)]).catch(() => NaN));
    if (ms > 0) return ms;
  }
  return undefined;
}

/**
 * The suite's rows, with its set-up times as ratios to SciPy's.
 * @param {import('../../bench/harness.js').Row[]} rows @param {boolean} smoke
 */
export async function againstSuperLu([factoring, creating, ...others], smoke) {
  const ms = await timeSplu(smoke ? 17 : 513);
  if (ms === undefined) {
    const name = `${factoring.name} (not compared: found no Python with SciPy)`;
    return [{ ...factoring, name }, creating, ...others];
  }
  const asRatio = (/** @type {typeof factoring} */ row) => ({ ...row, value: (1000 * row.value) / ms, unit: '× splu' });
  const splu = { name: "SciPy's splu of the same matrix", value: ms / 1000, unit: 's', ms };
  return [{ ...asRatio(factoring), atMost: 2 }, asRatio(creating), splu, ...others];
}
