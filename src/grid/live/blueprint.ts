// A grid problem with fields in GPU buffers. If they hold values alone, it takes the route that it would take with arrays.
// If they hold masks or materials, its stencil and its structured hierarchy are made by kernels.
import { unsupported } from '../../base/errors.js';
import { changesOperator, hasSameOperator, reviseProblem, type Description } from '../../discretisation/description.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import { discretise } from '../../discretisation/discretise.js';
import { describePoint, sampleField } from '../../discretisation/field.js';
import type { Blueprint } from '../../solver/system.js';
import type { Prepared } from '../build-method.js';
import { chooseMethod, firstRoute, type Route } from '../choose-method.js';
import type { PoissonSettings } from '../options.js';
import { unpack } from './box.js';
import { createFields, shapeOf } from './fields.js';
import { prepareSeedUpdate } from './seed-kernels.js';
import { buildLiveSystem, createLive, type GridLive } from './system.js';

/** The working precision is chosen before a buffer of k is read, for a contrast of about this. */
const ASSUMED_WEAKNESS = 100;

/** The blueprint of any description, by a given route or by its own. */
type Plan = (description: Description, route?: Route) => Blueprint;

export function checkMayBeLive({ shapes, grid }: Description): void {
  if (shapes || grid.cylindrical) {
    throw unsupported(
      'Shapes and cylindrical grids are set up on the host, so no field may be a GPUBuffer. Give arrays.',
    );
  }
}

export function liveBlueprint(initial: Description, settings: PoissonSettings, plan: Plan): Blueprint {
  const { grid } = initial;
  checkMayBeLive(initial);
  const { precision } = settings;
  const sides = initial.sides.map((side) => ({ ...side, value: 0 }));
  const valueless = unpack({ ...initial, sides, fixed: initial.fixed && { ...initial.fixed, value: 0 } }, {});

  /** `route` makes the system of the first description, which later ones of the same shape refit. */
  function serve(route: Pick<Blueprint, 'wide' | 'build' | 'fallback'>, description = initial): Blueprint {
    return {
      precision,
      wide: route.wide,
      fallback: route.fallback,
      async build(scope, working) {
        const system = await route.build(scope, working);
        if ('instead' in system) return system;
        await scope.ready();
        await scope.backend.submit(system.live!.update);
        return system;
      },
      sample: (name, field) => sampleField(grid, name, field),
      describeIndex: (index) => describePoint(grid, index),
      revise(changes) {
        const next = reviseProblem(description, changes);
        const fits =
          shapeOf(next) === shapeOf(description) && (changesOperator(next) || hasSameOperator(description, next));
        return fits ? { ...serve(route, next), refit: ({ live }) => (live as GridLive).fill(next) } : plan(next);
      },
    };
  }

  const withLiveValues = ({ wide, build, fallback }: Blueprint): Blueprint =>
    serve({
      wide,
      fallback: fallback && (() => withLiveValues(fallback())),
      async build(scope, working) {
        const system = await build(scope, working);
        if ('instead' in system) return { instead: withLiveValues(system.instead) };
        const fields = createFields(scope, initial, working, precision, { unit: system.unit });
        const { seed } = system as Pick<Prepared, 'seed'>;
        const reseed = seed && prepareSeedUpdate(scope, working, seed, fields);
        const update = () => (fields.update(), reseed?.());
        return { ...system, room: undefined, live: createLive(scope, { ...fields, update }, plan) };
      },
    });
  if (!changesOperator(initial)) return withLiveValues(plan(valueless));

  const standIn = discretise(valueless);
  const problem: Discretisation = {
    ...standIn,
    box: undefined,
    constantStencil: false,
    irregularity: 'a mask or material in a GPUBuffer',
    weakness: initial.buffers.coefficient ? () => ASSUMED_WEAKNESS : standIn.weakness,
  };
  const choice = chooseMethod(problem, settings);
  if (choice.preconditioner === 'amg' || choice.preconditioner === 'fft') {
    throw unsupported(
      `Preconditioner '${choice.preconditioner}' is set up on the host, so it cannot follow ${problem.irregularity}. ` +
        "Use 'multigrid', or give arrays.",
    );
  }
  const structured = (wide: boolean): Blueprint => {
    const freeze = (snapshot: Description) => plan(snapshot, { wide, algebraic: false, wideCycle: false, final: true });
    return serve({
      wide,
      fallback: wide ? () => structured(false) : undefined,
      build: (scope, working) => buildLiveSystem(scope, working, { description: initial, problem, choice, freeze }),
    });
  };
  return structured(firstRoute(problem, choice, false).wide);
}
