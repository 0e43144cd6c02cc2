import { describe, expect, test } from 'vitest';
import { createSparseOperator } from '../../src/sparse/operator.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, runOn, TWIN_TOLERANCE } from '../support/twins.js';
import { arrow, fivePoint, mapEntries, multiply, randomMatrix, sweepRows, tridiagonal } from './matrices.js';

const MATRICES = {
  'one row': () => tridiagonal(1, [0, 3, 0]),
  'five points': () => fivePoint(37, 19, { drift: 0.3 }),
  'power law': () => randomMatrix(1501, 1),
  'weak diagonal': () => randomMatrix(1501, 2, { dominance: 0.2 }),
  'dense row': () => arrow(5003, 2500),
};

function setUp(scope, precision, csr) {
  const { matrix, unit } = takeSnapshot(csr, precision);
  const operator = createSparseOperator(scope, precision, matrix);
  const [x, b] = [1, 2].map((seed) => scope.upload(precision, randomValues(csr.rows, seed)));
  return { operator, unit, x, b, blank: () => scope.vector(precision, csr.rows) };
}

const products = (precision, csr) => (scope) => {
  const { operator, x, b, blank } = setUp(scope, precision, csr);
  const [product, residual] = [operator.product(), operator.residual(precision)];
  const [jacobi, jacobiFromZero] = [operator.jacobi(0.7, false), operator.jacobi(0.7, true)];
  const [y, r, next, first, peaks] = [blank(), blank(), blank(), blank(), scope.vector('f32', 4)];
  return {
    run() {
      product.run({ x, y });
      residual.run({ x, b, r, peaks });
      jacobi({ b, x, next });
      jacobiFromZero({ b, next: first });
    },
    outputs: { y, r, next, first, peaks, partials: product.dot.partials, squarePartials: residual.squares.partials },
  };
};

const sweep = (precision, csr, symmetric) => (scope) => {
  const { operator, x, b, blank } = setUp(scope, precision, csr);
  const [sor, next] = [operator.sor(1.3, symmetric), blank()];
  return { run: () => sor.run({ b, x, next }), outputs: { x } };
};

function inUnits(csr) {
  const { unit } = takeSnapshot(csr, 'f64');
  return mapEntries(csr, (value) => value / unit);
}

function textbookSweep(csr, symmetric) {
  const [x, b] = [1, 2].map((seed) => randomValues(csr.rows, seed));
  const order = [...x.keys()];
  sweepRows(inUnits(csr), x, b, 1.3, symmetric ? [...order, ...order.toReversed()] : order);
  return x;
}

describe.each(['f32', 'df64'])('in %s', (precision) => {
  const tolerance = 4 * TWIN_TOLERANCE[precision];

  test.each(Object.keys(MATRICES))('products match their twins and a plain sum: %s', async (name) => {
    const csr = MATRICES[name]();
    await expectTwins(precision, products(precision, csr), { tolerance, variant: 'hardware' });
    const { y } = await runOn(await gpuContext('hardware'), precision, products(precision, csr));
    expect(relativeError(y, multiply(inUnits(csr), randomValues(csr.rows, 1)))).toBeLessThan(tolerance);
  });

  describe.each(['software', 'hardware', 'cpu'])('shaped for %s', (variant) => {
    test.each(['five points', 'power law', 'dense row'])('sweeps are those of the textbook: %s', async (name) => {
      const csr = MATRICES[name]();
      const context = await (variant === 'cpu' ? cpuContext() : gpuContext(variant));
      for (const symmetric of [false, true]) {
        const { x } = await runOn(context, precision, sweep(precision, csr, symmetric));
        expect(relativeError(x, textbookSweep(csr, symmetric))).toBeLessThan(tolerance);
      }
    });
  });
});

test.each(['software', 'hardware'])('a chain of 10,000 levels takes one dispatch on %s', async (variant) => {
  const csr = tridiagonal(10_000, [-2, 4, -1]);
  const context = await gpuContext(variant);
  const before = context.stats().dispatches;
  const { x } = await runOn(context, 'f32', sweep('f32', csr, false));
  expect(context.stats().dispatches - before).toBe(2);
  expect(relativeError(x, textbookSweep(csr, false))).toBeLessThan(1e-5);
});

test.each([
  ['a chain', () => tridiagonal(70_001, [-1, 4, -1])],
  ['a row', () => arrow(70_001, 70_000)],
])('%s longer than a shader may loop is swept in full', async (_, create) => {
  const csr = create();
  const { x } = await runOn(await gpuContext('software'), 'f32', sweep('f32', csr, true));
  expect(relativeError(x, textbookSweep(csr, true))).toBeLessThan(1e-5);
});

test('rows of unequal length take little more memory than CSR', async () => {
  const context = await gpuContext();
  for (const csr of [arrow(20_000, 7), randomMatrix(20_000, 3), fivePoint(150, 150)]) {
    const before = context.stats().bytesUploaded;
    await runOn(context, 'f32', (scope) => {
      createSparseOperator(scope, 'f32', takeSnapshot(csr, 'f32').matrix);
      return { run() {}, outputs: {} };
    });
    expect(context.stats().bytesUploaded - before).toBeLessThan(2 * 8 * csr.values.length);
  }
});
