// Each kernel against its twin, in both of its shapes. routines.gpu.test.js judges the answers.
import { describe, test } from 'vitest';
import { addDivision, addProduct } from '../../src/dense/device/blocks.js';
import { addCholesky, addLu } from '../../src/dense/device/elimination.js';
import { addQr } from '../../src/dense/device/householder.js';
import { addSweep } from '../../src/dense/device/jacobi.js';
import { Workspace } from '../../src/dense/device/workspace.js';
import { expectTwins, TWIN_TOLERANCE } from '../support/twins.js';
import { batchOf, mapped, random, symmetrised } from './matrices.js';

const pair = (make) => batchOf([make(1), make(2)]);
const plain = (rows, columns) => pair((seed) => random(rows, columns, seed));
const dominant = (size) =>
  pair((seed) => mapped(symmetrised(random(size, size, seed)), (value, i, j) => (i === j ? 2 + i / 8 : value / 8)));
const placed = (space, a) => space.put(space.reserve(a.rows, a.columns), a);

const PLANS = {
  product(space) {
    const shape = { rows: 35, columns: 70, depth: 21, subtract: true };
    addProduct(space, placed(space, plain(35, 70)), placed(space, plain(35, 21)), placed(space, plain(21, 70)), shape);
  },
  lu: (space) => addLu(space, placed(space, plain(35, 34)), 35, 34, 34),
  cholesky: (space) => addCholesky(space, placed(space, dominant(63)), 63),
  division: (space) =>
    addDivision(space, placed(space, dominant(35)), placed(space, plain(35, 3)), { size: 35, columns: 3, upper: true }),
  'pivoted QR': (space) => addQr(space, plain(37, 5), { pivoted: true }),
  'Jacobi sweep': (space) => {
    addSweep(space, dominant(35), true);
    space.launches.length = 3;
  },
};

describe.each([
  ['software', 'f32', Object.keys(PLANS)],
  ['hardware', 'f32', Object.keys(PLANS)],
  ['hardware', 'df64', ['product', 'Jacobi sweep']],
])('in the %s shape and %s', (variant, precision, names) => {
  test.each(names)('the kernels of a %s equal their twins', (name) => {
    const build = (scope) => {
      const space = new Workspace(scope, precision, 2);
      PLANS[name](space);
      return { outputs: { matrices: space.fill() }, run: () => space.launches.forEach((launch) => launch()) };
    };
    // An angle is found in f32 whatever the precision.
    const tolerance = 5 * TWIN_TOLERANCE[name === 'Jacobi sweep' ? 'f32' : precision];
    return expectTwins(precision, build, { variant, tolerance });
  });
});
