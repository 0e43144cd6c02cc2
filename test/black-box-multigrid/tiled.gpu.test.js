// The tiled shape fuses steps, so it is held to the CPU's plain ones over whole cycles.
import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { backendFor, openContext } from '../../src/backend/context.js';
import { TUNINGS } from '../../src/backend/tuning.js';
import { lazy } from '../../src/base/lazy.js';
import { checkMultigrid } from '../../src/grid/options.js';
import { createMultigridPreconditioner } from '../../src/methods/multigrid/multigrid.js';
import { encodeOnce } from '../accuracy/encode-once.js';
import { bufferOf } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { runOn } from '../support/twins.js';
import { AWKWARD, discretised, hierarchyOf, obstacle, randomResidual } from './awkward-problems.js';

const named = (name) => AWKWARD.find((entry) => entry.name === name).problem;
const resized = (name, size) => ({ ...named(name), grid: { ...named(name).grid, size } });

/** The smallest workgroups that a device may have, under the tuning that does not choose tiles itself. */
const smallest = lazy(async () => {
  const { device } = await gpuContext('hardware');
  const context = await openContext({ device }, { tuning: { ...TUNINGS.software, shapes: TUNINGS.hardware.shapes } });
  Object.assign((await backendFor(context, 'f32')).workgroup, { invocations: 128, bytes: 16384 });
  return context;
});

/** Over a df64 stencil, whose high words the f32 cycle reads. */
async function expectPlainCycle(description, options) {
  const [context, precision] = [await smallest(), 'df64'];
  const problem = discretised(description);
  const build = (scope) => {
    const cycle = createMultigridPreconditioner(
      hierarchyOf(scope, problem, precision, options),
      checkMultigrid(options),
    );
    const [r, e] = [1, 2].map((seed) => scope.upload('f32', randomResidual(problem, seed)));
    // Twice, since a cycle must not depend on what the last one left.
    return { outputs: { e }, run: () => [0, 1].forEach(() => cycle.apply(r, e)) };
  };
  const [tiled, plain] = [await runOn(context, precision, build), await runOn(await cpuContext(), precision, build)];
  expect(relativeError(tiled.e, plain.e)).toBeLessThan(1e-4);
}

describe('a tiled cycle equals the plain steps', () => {
  test.each([
    ['an odd ring', [2501]],
    ['a plane with masks', [61, 54]],
    ['an odd torus', [131, 119]],
    ['an odd 3-torus', [19, 21, 18]],
  ])('on %s', (name, size) => expectPlainCycle(resized(name, size)));

  // It has two small levels, and a level between those and the finest.
  const deep = resized('unequal spacing', [25, 193]);
  test.each([
    { cycle: 'W' },
    { cycle: 'F' },
    { cycle: 'full' },
    { levels: 1 },
    { levels: 3, cycle: 'W' },
    { preSmooth: 0, postSmooth: 1 },
    { preSmooth: 1, postSmooth: 0 },
    { preSmooth: 2, postSmooth: 3 },
    { smoother: 'jacobi' },
  ])('with %o', (options) => expectPlainCycle(deep, options));
});

test('a default encode round an obstacle records few iterations, and is as accurate as a solve', async () => {
  const context = await gpuContext('hardware');
  const problem = obstacle(64);
  const rhs = Float32Array.from(randomValues(64 ** 2));
  const reference = await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }));
  const { solution: exact } = await reference.solve(rhs);
  const solver = await owned(createPoissonSolver(context, problem));
  const encoded = await encodeOnce(context.device, solver, { rhs, precision: 'f32' });
  expect(encoded.status).toBe('converged');
  expect(relativeError(encoded.solution, exact)).toBeLessThan(2e-6);

  const [rhsBuffer, solution] = [0, 1].map(() => bufferOf(context.device, rhs));
  const [byDefault, thirteen] = [undefined, 13].map((iterations) => {
    const { dispatches } = context.stats();
    solver.encode(context.device.createCommandEncoder(), { rhs: rhsBuffer, solution, iterations });
    return context.stats().dispatches - dispatches;
  });
  expect(byDefault).toBeLessThanOrEqual(thirteen);
});
