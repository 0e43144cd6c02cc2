// What a real GPU would be given at 1024², from a scope that only takes notes.
import { describe, expect, test } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { createBlackBoxHierarchy } from '../../src/grid/black-box-multigrid/hierarchy.js';
import { checkMultigrid } from '../../src/grid/options.js';
import { createVariableOperator } from '../../src/grid/variable-stencil/operator.js';
import { createCg } from '../../src/methods/cg/cg.js';
import { createMultigridPreconditioner } from '../../src/methods/multigrid/multigrid.js';
import { discretised, obstacle } from './awkward-problems.js';

const problem = discretised(obstacle(1024));

function oneIteration(precision, workgroup) {
  const dispatches = [];
  const scope = {
    backend: { tuning: TUNINGS.hardware, workgroup, write() {} },
    vector: (format, length) => ({ format, length }),
    upload: (format, { length }) => ({ format, length }),
    kernel:
      ({ shader }, _, params) =>
      (buffers) => {
        const finest = Object.values(buffers).some((vector) => vector?.length === problem.grid.length);
        dispatches.push({ name: shader.name, threads: params.threads, finest });
      },
  };
  const operator = createVariableOperator(scope, problem, precision);
  const settings = checkMultigrid();
  const cycle = createMultigridPreconditioner(createBlackBoxHierarchy(operator, problem, settings), settings);
  const [x, b] = [0, 1].map(() => scope.vector(precision, operator.length));
  createCg(operator, cycle).attach({ x, b }).run({ first: 1, count: 1, watched: true });
  return dispatches;
}

describe('a CG iteration round an obstacle', () => {
  test.each([
    ['f32', { invocations: 256, bytes: 32768 }, 22],
    ['df64', { invocations: 128, bytes: 16384 }, 24],
  ])(
    'in %s with workgroups of %o takes %i dispatches, with many threads on the finest grid',
    (precision, limits, count) => {
      const dispatches = oneIteration(precision, limits);
      expect(dispatches).toHaveLength(count);
      const finest = dispatches.filter(({ finest }) => finest);
      expect(finest.length).toBeGreaterThanOrEqual(8);
      expect(finest.filter(({ threads }) => threads < 65536)).toEqual([]);
    },
  );
});
