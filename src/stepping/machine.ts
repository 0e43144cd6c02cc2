// A medium and a scheme built on one backend: everything that steps need, allocated and compiled.
import { buildInScope, bytesPerValue, padToFour, type Backend, type Scope, type Vector } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { invalidInput } from '../base/errors.js';
import type { Precision } from '../base/precision.js';
import { buildEngine, releaseEngine, type BackendSource, type Engine } from '../solver/engine.js';
import { prepareCopy } from '../vectors/kernels.js';
import { rangeOf } from '../discretisation/field.js';
import { createJournal, type Journal } from './journal.js';
import { prepareSettle } from './massless.js';
import type { Body, Medium } from './medium.js';
import { createPorts, type Ports } from './ports.js';
import { moment, type Parts, type Plan, type Scheme } from './scheme.js';
import { createShiftedSolve } from './shifted-solve.js';

export interface Machine {
  backend: Backend;
  scope: Scope;
  /** The caller's precision. The state is in the engine's, which may be wider. */
  precision: Precision;
  medium: Medium;
  scheme: Scheme;
  /** Absent for a scheme that solves nothing. */
  engine?: Engine;
  fields?: Body['fields'];
  readonly u: Vector;
  ports: Ports;
  settle?: Parts['settle'];
  journal: Journal;
  /** Work that copies all that the steps carry, and work that puts the copy back. */
  save(): void;
  restore(): void;
  /** The iterations that `encode` records by default, and that `advance` will try next. 0 with no engine. */
  usualIterations: number;
  iterations: number;
}

export function releaseMachine({ scope, engine }: Machine): void {
  scope.release();
  if (engine) releaseEngine(engine);
}

export function checkSize(backend: Backend, size: number[], precision: Precision): void {
  checkCapacity(backend, size, ([nx, ...rest]) =>
    rest.reduce((a, b) => a * b, padToFour(nx) * bytesPerValue(precision)),
  );
}

/** The shift over the operator's own entries must fit the precision, with room for the state that it multiplies. */
function checkShift({ shift }: Plan, { unit }: Medium, precision: Precision): void {
  if (shift === undefined) return;
  const { least, most } = rangeOf(shift);
  const limit = precision === 'f64' ? 1e200 : 1e30;
  const fault = !(most / unit < limit) ? 'short' : !(least / unit > 1 / limit) ? 'long' : undefined;
  if (!fault) return;
  throw invalidInput(`dt is too ${fault} for ${precision}: beyond a factor of ${limit} from one cell's own scale.`);
}

/** A Krylov method's default count has little to spare. Cycles that start from the last step need fewer than a solve's. */
function usualIterationsOf({ system: { method } }: Engine): number {
  const { name, encodeIterations = method.maxIterations } = method;
  return name === 'multigrid' ? Math.ceil((7 / 8) * encodeIterations) : encodeIterations;
}

export async function buildMachine(
  backendFor: BackendSource,
  medium: Medium,
  plan: Plan,
  precision: Precision,
): Promise<Machine> {
  checkShift(plan, medium, precision);
  const backend = await backendFor(precision);
  const engine =
    plan.shift === undefined ? undefined : await buildEngine(backendFor, medium.shifted(plan.shift, precision));
  try {
    return (await buildInScope(backend, (scope) => equip(scope, medium, plan, precision, engine))).built;
  } catch (error) {
    if (engine) releaseEngine(engine);
    throw error;
  }
}

function equip(scope: Scope, medium: Medium, plan: Plan, precision: Precision, engine?: Engine): Machine {
  const working = engine?.working ?? precision;
  const body = medium.build(scope, working, precision);
  const { length } = body.operator;
  const u = scope.vector(working, length, 'state');
  const journal = createJournal(scope, working, length);
  const solve = engine && createShiftedSolve(scope, engine, medium.unit, journal);
  const parts = { ...body, scope, precision: working, medium, u, solve };
  const settle = prepareSettle(parts);
  const scheme = plan.build({ ...parts, settle });
  const ports = createPorts({ scope, precision: working, delivered: precision, body, medium, gate: journal.gate });

  const state = () => scheme.alternation?.home() ?? u;
  const kept = () => [state(), ...scheme.carried, ...(scheme.q ? [scheme.q] : [])];
  const copies = kept().map(() => scope.vector(working, length, 'saved state'));
  const copy = prepareCopy(scope, working, length);
  const usualIterations = engine ? usualIterationsOf(engine) : 0;
  return {
    ...{
      backend: scope.backend,
      scope,
      precision,
      medium,
      scheme,
      engine,
      ports,
      journal,
      settle,
      fields: body.fields,
    },
    get u() {
      return state();
    },
    save: () => kept().forEach((source, n) => copy({ source, destination: copies[n] })),
    restore: () => kept().forEach((destination, n) => copy({ source: copies[n], destination })),
    usualIterations,
    iterations: usualIterations,
  };
}

export const boundaryAt = (medium: Medium, time: number) => medium.boundary(moment(0), () => time);

/** Work that reads the problem's fields from the caller's buffers, if it has any there. */
export function rereadBuffers({ engine, ports, scheme: { carried, q }, u }: Machine): void {
  ports.reread(u, q ? [...carried, q] : carried);
  engine?.system.live?.update();
}

/** Gives the machine the boundary values of a medium with the same operator. It creates nothing. */
export function holdBoundary(machine: Machine, medium: Medium, time: number): Promise<void> {
  const { lift, held } = boundaryAt(medium, time);
  machine.fields?.fill(medium.live!);
  machine.medium = medium;
  if (machine.fields) return machine.backend.submit(() => rereadBuffers(machine));
  machine.ports.takeHeld(held);
  return machine.backend.submit(machine.ports.takeLift(lift));
}
