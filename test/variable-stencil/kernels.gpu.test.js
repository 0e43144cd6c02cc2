import { describe, expect, onTestFinished, test } from 'vitest';
import { STATE } from '../../src/stopping/state.js';
import { buildInScope } from '../../src/backend/backend.js';
import { backendFor } from '../../src/backend/context.js';
import { createVariableOperator } from '../../src/grid/variable-stencil/operator.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { gpuContext } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';

const periodic = { type: 'periodic' };
const neumann = { type: 'neumann' };
const coefficient = (x, y, z) => 2 + Math.sin(9 * x + 5 * y - 7 * z);
const solid = (x, y, z) => Math.sin(23 * x + 1) * Math.cos(17 * y) * Math.cos(11 * z) > 0.6;

const PROBLEMS = {
  '1D': { grid: { size: [301] }, boundary: periodic },
  '2D': { grid: { size: [70, 53] }, boundary: { xMin: neumann, xMax: neumann, yMin: periodic, yMax: periodic } },
  '3D': { grid: { size: [13, 21, 7] }, boundary: { xMin: periodic, xMax: periodic, yMin: neumann, zMax: neumann } },
};

/** The operator, and a maker of random vectors that are 0 wherever there is no unknown. */
function setUp(scope, problem, precision) {
  const system = discretise(describeProblem(problem));
  const { rowScale } = system.stencil();
  const random = (seed, offset = 0) =>
    scope.upload(
      precision,
      randomValues(rowScale.length, seed).map((value, at) => (rowScale[at] ? value + offset : 0)),
    );
  return { operator: createVariableOperator(scope, system, precision), random };
}

function stencilPasses(scope, problem, precision) {
  const { operator, random } = setUp(scope, { ...problem, coefficient, solid }, precision);
  const blank = (format = precision) => scope.vector(format, operator.length);
  const [x, b, swept] = [random(1), random(2), random(1)];
  const [y, r, rounded, relaxed, fromZero, spare] = [blank(), blank(), blank('f32'), blank(), blank(), blank()];
  const peaks = scope.vector('f32', 4);
  const product = operator.product();
  const residuals = [precision, 'f32', undefined].map((output) => operator.residual(output));
  const [jacobi, first] = [false, true].map((zero) => operator.jacobi(0.7, zero));
  const ssor = operator.sor(1.3, true);
  const sums = { dotPartials: product.dot.partials, squaresPartials: residuals[2].squares.partials };
  return {
    outputs: { y, r, rounded, relaxed, fromZero, swept, peaks, ...sums },
    run() {
      product.run({ x, y });
      [r, rounded, undefined].forEach((output, n) => residuals[n].run({ x, b, r: output, peaks }));
      jacobi({ b, x, next: relaxed });
      first({ b, next: fromZero });
      ssor.run({ b, x: swept, next: spare });
    },
  };
}

function nullSpacePasses(scope, problem, precision) {
  const { operator, random } = setUp(scope, problem, precision);
  const [b, x, r] = [random(1, 3), random(2, 1), random(3, 1)];
  const state = scope.vector('f32', STATE.history + 256);
  return {
    outputs: { b, x, r, state },
    run() {
      operator.nullSpace.shiftRhs({ b, state });
      operator.nullSpace.removeMean(x);
      operator.nullSpace.project(r);
    },
  };
}

describe.each(['f32', 'df64'])('%s', (precision) => {
  describe.each(['software', 'hardware'])('shaped for %s', (variant) => {
    const names = precision === 'f32' ? Object.keys(PROBLEMS) : [variant === 'software' ? '2D' : '3D'];
    test.each(names)('the %s stencil kernels match their twins', (name) =>
      expectTwins(precision, (scope) => stencilPasses(scope, PROBLEMS[name], precision), { variant }),
    );
  });

  test.each([
    ['one region that takes two rounds', { grid: { size: [203, 131] }, boundary: neumann }],
    ['hundreds of pockets', { grid: { size: [90, 77] }, solid: (x, y) => Math.sin(40 * x) * Math.sin(47 * y) < 0.2 }],
  ])('the null space kernels match their twins on %s', async (_, problem) => {
    for (const variant of ['software', 'hardware']) {
      await expectTwins(precision, (scope) => nullSpacePasses(scope, problem, precision), { variant });
    }
  });
});

test('a singular 2D problem costs under 14 bytes a point, and four dispatches a projection', async () => {
  const backend = await backendFor(await gpuContext('hardware'), 'f32');
  const problem = discretise(describeProblem({ grid: { size: [1024, 1024] }, boundary: neumann, solid }));
  const before = { ...backend.stats };
  const { scope, built: operator } = await buildInScope(backend, (scope) =>
    createVariableOperator(scope, problem, 'f32'),
  );
  onTestFinished(() => scope.release());
  expect((backend.stats.liveBytes - before.liveBytes) / 2 ** 20).toBeLessThan(14);
  await backend.submit(() => operator.nullSpace.project(operator.vectors.leak));
  expect(backend.stats.dispatches - before.dispatches).toBe(4);
});
