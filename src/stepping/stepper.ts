// The Stepper that callers hold, for any medium and scheme. It runs their calls one after another.
import { backendFor, uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkOptions, checkSupervision, checkWholeNumber } from '../base/checks.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError, invalidInput } from '../base/errors.js';
import { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, type Precision } from '../base/precision.js';
import { fetchValues } from '../solver/buffers.js';
import { advance, denseOf, readState, refusalOf, sourceOf, type Clock } from './advance.js';
import { encodeSteps } from './encode.js';
import { NOT_FINITE } from './journal-kernels.js';
import { boundaryAt, buildMachine, holdBoundary, releaseMachine, rereadBuffers, type Machine } from './machine.js';
import type { Medium } from './medium.js';
import type { Dense } from './ports.js';
import type { Plan } from './scheme.js';
import type { Stepper } from './types.js';

export interface Evolution {
  dt: number;
  precision: Precision;
  /** Throws if the scheme cannot step this medium. */
  plan(medium: Medium): Plan;
}

type Start = Partial<Record<'initial' | 'velocity', Dense>>;

/** The caller gives no values inside a shape. Each sweep leaves about half of their error. */
const FIRST_SWEEPS = 24;

/** Gives a new machine its boundary values and its state. */
async function fill(machine: Machine, clock: Clock, { initial, velocity }: Start): Promise<void> {
  const { backend, medium, ports, journal, u, scheme, settle } = machine;
  const time = clock.steps * clock.dt;
  const rates = velocity && ('vector' in velocity ? await fetchValues(backend, velocity.vector) : velocity.values);
  const q = rates && { values: new Float64Array(rates).map((value) => (value * clock.dt) / 2) };
  await holdBoundary(machine, medium, time);
  for (const [name, dense, given, vector] of [
    ['initial', initial, initial, u],
    ['velocity', q, velocity, scheme.q!],
  ] as const) {
    if (!dense) continue;
    const take = ports.take(dense, vector);
    const submitted = backend.submit(
      () => (take(), scheme.alternation?.begin(), journal.measure(vector), journal.close()),
    );
    const [{ status, size }] = await Promise.all([journal.read(), submitted]);
    if (status === NOT_FINITE) throw await refusalOf(machine, name, given);
    clock.largestState = Math.max(clock.largestState, size);
    if ('values' in dense) clock.largestInput = Math.max(clock.largestInput, largestMagnitude(dense.values));
  }
  if (settle) {
    const lift = ports.takeSource()();
    await backend.submit(() => {
      for (let sweep = 0; sweep < FIRST_SWEEPS; sweep++) {
        settle(u, lift);
        if (velocity) settle(scheme.q!);
      }
    });
  }
  clock.largestInput = Math.max(clock.largestInput, largestMagnitude(boundaryAt(medium, time).lift.values));
}

export async function createStepper<Changes>(
  context: Context,
  medium: Medium,
  { dt, precision, plan }: Evolution,
  given: { initial?: unknown; velocity?: unknown },
): Promise<Stepper<Changes>> {
  const clock: Clock = { dt, steps: 0, largestState: 0, largestInput: 0 };
  const backend = uncheckedBackendFor(context, precision);

  async function start(medium: Medium, planned: Plan, state: Start): Promise<Machine> {
    const machine = await buildMachine((precision) => backendFor(context, precision), medium, planned, precision);
    try {
      await fill(machine, clock, state);
      return machine;
    } catch (error) {
      releaseMachine(machine);
      throw error;
    }
  }

  const [initial, velocity] = (['initial', 'velocity'] as const).map((name) =>
    denseOf({ backend, precision, medium }, name, given[name]),
  );
  let machine = await start(medium, plan(medium), { initial, velocity });
  const lifetime = new Lifetime(backend.lifetime);
  let waiting = 0;
  let last: Promise<unknown> = Promise.resolve();

  /** With nothing ahead of it, a task starts at once, so that it keeps its place among the caller's own submits. */
  function enqueue<T>(task: () => Promise<T>): Promise<T> {
    const checked = async () => (lifetime.check(), task());
    const running = (waiting++ > 0 ? last.then(checked) : checked()).finally(() => waiting--);
    last = running.catch(() => {});
    return lifetime.race(running);
  }

  /** Recorded work would fall between the submits of a pending call, which may take some of its steps again. */
  function checkIdle(method: string): void {
    lifetime.check();
    if (waiting > 0) throw invalidInput(`${method} was called during an advance or update. Await that first.`);
  }

  async function update(changes: unknown): Promise<void> {
    const time = clock.steps * dt;
    const { medium, valuesAlone } = machine.medium.revise(changes, time);
    if (valuesAlone) return holdBoundary(machine, medium, time);
    const planned = plan(medium);
    const { solution, velocity } = await readState(machine, dt, time);
    // The new machine is whole before the old one goes, so that a failure changes nothing.
    const next = await start(medium, planned, {
      initial: { values: solution },
      velocity: velocity && { values: velocity },
    });
    releaseMachine(lifetime.ended ? next : machine);
    machine = next;
  }

  return disposable({
    get steps() {
      return clock.steps;
    },
    get time() {
      return clock.steps * dt;
    },

    async advance(steps, options = {}) {
      lifetime.check();
      checkWholeNumber('steps', steps, 0);
      checkOptions('advance', options, ['source', 'signal', 'onProgress']);
      checkSupervision(options);
      const request = { ...options, steps, source: sourceOf(machine, options.source) };
      return enqueue(() => advance(machine, clock, request, lifetime));
    },

    encode(encoder, options) {
      checkIdle('encode');
      clock.steps += encodeSteps(machine, encoder, options);
    },

    encodeUpdate(encoder) {
      checkIdle('encodeUpdate');
      backend.record(encoder, () => rereadBuffers(machine));
    },

    async update(changes) {
      lifetime.check();
      return enqueue(() => update(changes));
    },

    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The stepper was destroyed. Create a new one.'));
      releaseMachine(machine);
    },
  } satisfies Omit<Stepper<Changes>, typeof Symbol.dispose>);
}
