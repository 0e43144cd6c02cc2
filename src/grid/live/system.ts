// The system of a problem whose masks or materials are in GPU buffers, and what the driver needs of any with a buffer.
import type { Scope } from '../../backend/backend.js';
import { exponentOf, innerPrecision, type Precision } from '../../base/precision.js';
import type { Description } from '../../discretisation/description.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import { discretise } from '../../discretisation/discretise.js';
import type { Hierarchy } from '../../methods/multigrid/hierarchy.js';
import { createMultigridPreconditioner } from '../../methods/multigrid/multigrid.js';
import type { Blueprint, Live, System } from '../../solver/system.js';
import { REQUEST_SLOTS } from '../../solver/transfer-kernels.js';
import { createBlackBoxHierarchy } from '../black-box-multigrid/hierarchy.js';
import { createDeviceSetUp } from '../black-box-multigrid/rebuild-kernels.js';
import { prepareGridMethod } from '../build-method.js';
import { leanestRoute, type Choice } from '../choose-method.js';
import { evenReach, expectedReach } from '../conditioning.js';
import { spacingExponentOf, unpack } from './box.js';
import { FACT } from './facts.js';
import type { Fields } from './fields.js';
import { createLiveOperator } from './operator.js';
import { certifyKernel, type CertifyParams } from './probe-kernels.js';
import { prepareProbe } from './probe.js';
import { amendKernel } from './transfer-kernels.js';

/** For the stop rule and `encode`'s count: worse than any ordinary mask's. The error estimate uses the probe's figure. */
const ASSUMED_CONTRACTION = 0.45;

export interface GridLive extends Live {
  fill: Fields['fill'];
}

/** The blueprint of a snapshot. */
type Freeze = (description: Description) => Blueprint;

interface Cycles extends CertifyParams {
  rebuild(): void;
  probe(): void;
}

export function createLive(scope: Scope, fields: Fields, freeze: Freeze, cycles?: Cycles): GridLive {
  const { backend } = scope;
  const { facts, fill, addLift, putHeld, heldValues } = fields;
  const amended = scope.vector('f32', REQUEST_SLOTS);
  const amends = [false, true].map((bare) => scope.kernel(amendKernel, 'f32', { threads: 1, bare }));
  const certify = scope.kernel(certifyKernel, 'f32', {
    threads: 1,
    boxReach: 0,
    spacingExponent: 0,
    evenReach: 0,
    root: 0,
    ...cycles,
  });
  const live: GridLive = {
    ...{ fill, addLift, putHeld, heldValues },
    updates: 0,
    update() {
      live.updates++;
      fields.update();
      cycles?.rebuild();
    },
    amend: (request, { peaks }, bare) => (amends[+bare]({ facts, request, amended, peaks }), amended),
    probe: () => cycles?.probe(),
    certify: (known) => certify({ facts, known }),
    async look() {
      const found = await backend.read(facts);
      return {
        version: found[FACT.version],
        unitExponent: found[FACT.unit] | 0,
        singular: !cycles || found[FACT.regions] > 0,
        probed: found[FACT.contraction] > 0,
        holds: found[FACT.heldPeak] > 0,
        fault: found[FACT.invalid] ? await fields.explain(found[FACT.invalid]) : undefined,
      };
    },
    freeze: async () => freeze(await fields.snapshot()),
  };
  return live;
}

/** `problem` stands in for every problem that the buffers may hold. */
export async function buildLiveSystem(
  scope: Scope,
  precision: Precision,
  {
    description,
    problem,
    choice,
    freeze,
  }: { description: Description; problem: Discretisation; choice: Choice; freeze: Freeze },
): Promise<System> {
  const { grid, unit = 1 } = description;
  const { layout, fields, ...built } = createLiveOperator(scope, description, precision, choice.precision);
  const operator = { ...built.operator, delivered: choice.precision };
  const { nullSpace } = operator;
  const setUp = createDeviceSetUp(scope, innerPrecision(precision), grid);
  let probe: (() => void) | undefined;
  const { create } = await prepareGridMethod({
    ...{ operator, problem, choice, route: leanestRoute(choice), singular: nullSpace.singular },
    createHierarchy(_, settings, alone): Hierarchy {
      const hierarchy = createBlackBoxHierarchy(operator, problem, settings, setUp);
      const cycle = alone && settings.cycle === 'full' ? 'V' : settings.cycle;
      probe = prepareProbe(operator, createMultigridPreconditioner(hierarchy, { ...settings, cycle }), fields.facts);
      return { ...hierarchy, contraction: ASSUMED_CONTRACTION };
    },
  });
  const emptyBox = { ...unpack(description, {}), coefficient: 1, reaction: 0, extraReaction: 0, unit: undefined };
  const live = createLive(scope, fields, freeze, {
    rebuild: setUp.rebuild,
    probe: () => probe?.(),
    boxReach: Math.max(1e-9, expectedReach(discretise({ ...emptyBox, solid: undefined, fixed: undefined }))),
    spacingExponent: spacingExponentOf(grid) - exponentOf(unit),
    evenReach: evenReach(grid.points),
    root: Math.sqrt(grid.points),
  });
  const conditioning = { reach: Infinity, worstReach: Infinity, even: false, fluxResponse: 0 };
  return { layout, unit, nullSpace, conditioning, method: create(), live };
}
