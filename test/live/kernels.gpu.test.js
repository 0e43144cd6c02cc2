import { expect, test } from 'vitest';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { createBlackBoxHierarchy } from '../../src/grid/black-box-multigrid/hierarchy.js';
import { chooseCoarsening } from '../../src/grid/black-box-multigrid/coarsening.js';
import { nameVectors } from '../../src/grid/black-box-multigrid/stored-level.js';
import { createDeviceSetUp } from '../../src/grid/black-box-multigrid/rebuild-kernels.js';
import { createSeed } from '../../src/grid/geometric-multigrid/seed-kernels.js';
import { createFields } from '../../src/grid/live/fields.js';
import { prepareSeedUpdate } from '../../src/grid/live/seed-kernels.js';
import { createLiveOperator } from '../../src/grid/live/operator.js';
import { prepareProbe } from '../../src/grid/live/probe.js';
import { createRegions } from '../../src/grid/live/regions.js';
import { createLive } from '../../src/grid/live/system.js';
import { FACT, FACTS } from '../../src/grid/live/facts.js';
import { checkMultigrid } from '../../src/grid/options.js';
import { uploadStencil } from '../../src/grid/variable-stencil/stencil-vectors.js';
import { createMultigridPreconditioner } from '../../src/methods/multigrid/multigrid.js';
import { REQUEST_SLOTS } from '../../src/solver/transfer-kernels.js';
import { HISTORY, STATE } from '../../src/stopping/state.js';
import { AWKWARD, randomResidual } from '../black-box-multigrid/awkward-problems.js';
import { gpuContext } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { maze, porous } from '../support/rough-media.js';
import { expectTwins, runOn } from '../support/twins.js';
import { attachTwins } from './twins/index.js';

attachTwins();

const named = (name) => AWKWARD.find((entry) => entry.name === name).problem;
const newState = (scope) => scope.vector('f32', STATE.history + HISTORY);

test.each(['node', 'cell'])('the stencil, the lift and the held values on %ss match their twins', (centering) => {
  const description = describeProblem({
    grid: { size: [7, 6, 5], centering },
    boundary: {
      default: { type: 'dirichlet', value: (x, y, z) => 1 + x - y * z },
      xMin: { type: 'robin', alpha: (x, y) => 1 + y, value: (x, y, z) => z },
      yMax: { type: 'neumann', value: 2 },
    },
    coefficient: (x, y, z) => 1e-9 * (1 + 30 * x * y + z),
    reaction: (x) => 1e-8 * x,
    fixed: { where: (x, y) => x > 0.6 && y < 0.5, value: (x, y, z) => z - 3 },
  });
  return expectTwins('df64', (scope) => {
    const { operator, fields } = createLiveOperator(scope, description, 'df64', 'df64');
    const { conductance, leak, rowScale } = operator.vectors;
    const [b, held] = [description.grid.length, description.grid.points].map((n) => scope.vector('df64', n));
    const state = newState(scope);
    return {
      outputs: { ...conductance, leak, rowScale, b, held },
      run: () => (fields.update(), fields.addLift({ state, b }), fields.putHeld(held)),
    };
  });
});

test.each(['a plane with masks', 'an odd torus'])(
  'a cycle rebuilt for %s, and its probe, match their twins',
  (name) => {
    const description = describeProblem(named(name));
    const problem = discretise(description);
    const build = (scope) => {
      const { operator, fields } = createLiveOperator(scope, description, 'f32', 'f32');
      const setUp = createDeviceSetUp(scope, 'f32', description.grid);
      const settings = checkMultigrid();
      const cycle = createMultigridPreconditioner(
        createBlackBoxHierarchy(operator, problem, settings, setUp),
        settings,
      );
      const probe = prepareProbe(operator, cycle, fields.facts);
      const box = { boxReach: 9, spacingExponent: 11, evenReach: 1e4, root: 50 };
      const live = createLive(scope, fields, undefined, { ...box, rebuild: setUp.rebuild, probe });
      const [r, e] = [1, 2].map((seed) => scope.upload('f32', randomResidual(problem, seed)));
      const [known, request, peaks] = [9, REQUEST_SLOTS, 5].map((n) => scope.vector('f32', n));
      const outputs = { e, known };
      function run() {
        live.update();
        cycle.apply(r, e);
        operator.removeMean(e);
        live.probe();
        live.certify(known);
        outputs.amended = live.amend(request, { peaks }, false);
      }
      return { outputs, run };
    };
    return expectTwins('f32', build, { tolerance: 1e-3 });
  },
);

test('two coarsenings in 3D, and the factor after them, match their twins', () =>
  expectTwins(
    'f32',
    (scope) => {
      const periodic = { type: 'periodic' };
      const problem = discretise(
        describeProblem({
          ...named('a box with masks'),
          grid: { size: [12, 11, 10] },
          boundary: { yMin: periodic, yMax: periodic },
        }),
      );
      const { grid } = problem;
      const setUp = createDeviceSetUp(scope, 'f32', grid);
      let matrix = { ...grid, vectors: nameVectors(uploadStencil(scope, problem.stencil(), 'f32')) };
      for (let level = 0, coarsening; level < 2; level++) {
        coarsening = chooseCoarsening(grid, coarsening);
        const size = coarsening.coarseSize;
        matrix = { size, pitch: size[0], dimensions: 3, vectors: setUp.coarsen(matrix, coarsening).vectors };
      }
      return { outputs: { ...matrix.vectors, factor: setUp.factor(matrix) }, run: setUp.rebuild };
    },
    { tolerance: 1e-3 },
  ));

test('the seed of full multigrid matches its twin', () =>
  expectTwins('f32', (scope) => {
    const description = describeProblem({
      grid: { size: [7, 6, 5] },
      boundary: { type: 'dirichlet', value: (x, y, z) => 9 * x * x * y + z ** 3 },
    });
    const fields = createFields(scope, description, 'f32', 'f32', { unit: 1 });
    const seed = createSeed(scope, description.grid, 'f32', { values: [] });
    const reseed = prepareSeedUpdate(scope, 'f32', seed, fields);
    const lane = { x: scope.vector('f32', description.grid.length), state: newState(scope) };
    return { outputs: { x: lane.x }, run: () => (fields.update(), reseed(), seed.plant(lane)) };
  }));

const sealed = (problem, type = 'neumann') => describeProblem({ ...problem, boundary: { type } });

function regionsOf(scope, description) {
  const facts = scope.vector('u32', FACTS);
  const stencil = uploadStencil(scope, discretise(description).stencil(), 'f32');
  return { facts, ...createRegions(scope, description, 'f32', stencil, facts) };
}

test.each([
  ['a maze', sealed(maze([201, 150]))],
  ['pores that barely connect', describeProblem(porous([130, 97], 0.41))],
  ['pores on a 3-torus', sealed(porous([35, 14, 9], 0.66), 'periodic')],
  ['a ring of one point', sealed(porous([1, 90], 0.2), 'periodic')],
])('the sealed regions of %s are those of the host', async (_, description) => {
  const { labels, facts } = await runOn(await gpuContext(), 'f32', (scope) => {
    const { labels, facts, find } = regionsOf(scope, description);
    return { outputs: { labels, facts }, run: find };
  });
  const expected = discretise(description).regions();
  const firsts = [];
  expect(facts[FACT.regions]).toBe(expected.count);
  expect([...labels]).toEqual([...expected.labels].map((region, at) => region && (firsts[region] ??= at + 1)));
});

test("the regions' means match their twins", () =>
  expectTwins('f32', (scope) => {
    const description = sealed(porous([70, 41], 0.45));
    const { find, nullSpaceIn } = regionsOf(scope, description);
    const { shiftRhs, removeMean } = nullSpaceIn('f32');
    const [b, x] = [1, 2].map((seed) => scope.upload('f32', randomValues(description.grid.length, seed)));
    const state = newState(scope);
    return { outputs: { b, x, state }, run: () => (find(), shiftRhs({ b, state }), removeMean(x)) };
  }));
