// Explicit Euler: u ← u + rate·(load − S·u) / w, with rate = dt·unit / capacity.
import type { Vector } from '../backend/backend.js';
import { unsupported } from '../base/errors.js';
import { innerPrecision } from '../base/precision.js';
import { discretise } from '../discretisation/discretise.js';
import type { Samples } from '../discretisation/field.js';
import { diagonalOf } from '../grid/constant-stencil/box-grid.js';
import { prepareCopy } from '../vectors/kernels.js';
import type { Medium } from './medium.js';
import { moment, type Parts, type Plan, type Scheme } from './scheme.js';
import { checkStability } from './stability.js';
import { mapSamples, prepareWeigh, remainderOf } from './weigh.js';

const stagesOf = (run: (load: Vector) => void) => [{ source: moment(0), boundary: moment(0), run }];

/** Where the diagonal is constant, a step is one weighted Jacobi sweep, from one vector to another. */
function bySweeps({ scope, precision, operator, u }: Parts, omega: number): Scheme {
  const sweep = operator.jacobi!(omega, false);
  const copy = prepareCopy(scope, precision, operator.length);
  let [home, x, next] = [u, u, scope.vector(precision, operator.length, 'next state')];
  const swap = () => ([x, next] = [next, x]);
  return {
    carried: [],
    stages: stagesOf((b) => (sweep({ b, x, next }), swap())),
    alternation: {
      home: () => home,
      begin: () => copy({ source: x, destination: next }),
      settle(maySkip) {
        if (x !== home && maySkip) {
          copy({ source: x, destination: home });
          swap();
        }
        home = x;
      },
    },
  };
}

function byResiduals(parts: Parts, rate: Samples): Scheme {
  const { scope, precision, operator, u } = parts;
  const r = scope.vector(precision, operator.length, 'residual');
  const peaks = scope.vector(innerPrecision(precision), 8, 'unused peaks');
  const residual = operator.residual(precision);
  const carried = remainderOf(parts);
  const add = prepareWeigh(parts, rate, 'divided', carried[0]);
  return { carried, stages: stagesOf((b) => (residual.run({ x: u, b, r, peaks }), add(r, u))) };
}

export function planExplicit({ description, live, unit, compliance }: Medium, dt: number, capacity: Samples): Plan {
  if (compliance?.()) {
    throw unsupported(
      "Scheme 'explicit' cannot step round a Neumann, Robin or floating shape, whose surface has no heat capacity. " +
        "Use 'tr-bdf2'.",
    );
  }
  if (live?.buffers.coefficient ?? live?.buffers.reaction) {
    throw unsupported(
      "Scheme 'explicit' cannot check its stability limit for a coefficient or reaction in a GPUBuffer. " +
        'Give an array, or use an implicit scheme.',
    );
  }
  // A mask in a buffer counts as empty, since no mask shortens the limit.
  checkStability(description!, capacity, dt);
  const rate = mapSamples(capacity, (value) => (dt * unit) / value);
  const { constantStencil, box } = discretise(description!);
  return {
    build: (parts) =>
      constantStencil && typeof rate === 'number' ? bySweeps(parts, rate * diagonalOf(box!)) : byResiduals(parts, rate),
  };
}
