// Solves with the Jacobian of one iterate after another. Only its diagonal changes, which is one upload, and a
// hierarchy is kept for as long as it still preconditions well.
import type { Lifetime } from '../base/lifetime.js';
import type { Precision } from '../base/precision.js';
import { discretise } from '../discretisation/discretise.js';
import { sampleAt, type Samples } from '../discretisation/field.js';
import type { Route } from '../grid/choose-method.js';
import { readSolution } from '../solver/download.js';
import { buildEngine, releaseEngine, type BackendSource, type Engine } from '../solver/engine.js';
import { iterate } from '../solver/iterate.js';
import { hostSource, type Job } from '../solver/job.js';
import type { Equation } from './equation.js';
import { firstJacobianRoute, jacobianBlueprint, type JacobianSystem } from './jacobian-blueprint.js';
import { smallReaction } from './unknowns.js';

/** The condition number that old slopes may give the preconditioner. A set-up costs more than the iterations below it. */
const STALE = 16;
/** A strongly indefinite Jacobian takes a few iterations for each negative eigenvalue. */
const MAX_ITERATIONS = 1000;

export interface LinearSolution {
  x: Float64Array;
  /** Whether the tolerance was met. */
  solved: boolean;
}

export class Jacobian {
  readonly #backendFor: BackendSource;
  readonly #precision: Precision;
  readonly #equation: Equation;
  readonly #small: number;
  #engine?: Engine;
  /** The first set-up probes its way to a route. Later ones keep to it, and so to its pipelines. */
  #route?: Route;
  /** The hierarchy's, and those that the engine holds. */
  #shift: Samples = 0;
  #slopes?: Float64Array;
  #released = false;

  private constructor(backendFor: BackendSource, precision: Precision, equation: Equation) {
    this.#backendFor = backendFor;
    this.#precision = precision;
    this.#equation = equation;
    this.#small = smallReaction(equation.problem);
  }

  static async create(backendFor: BackendSource, precision: Precision, equation: Equation): Promise<Jacobian> {
    const jacobian = new Jacobian(backendFor, precision, equation);
    await jacobian.#build(0);
    return jacobian;
  }

  get preconditioner(): string {
    return this.#route!.algebraic ? 'amg' : 'multigrid';
  }

  /** The least tolerance that is worth asking for. */
  get tightest(): number {
    return this.#precision === 'f32' && !this.#route!.wide ? 1e-5 : 1e-8;
  }

  /** x with ‖rhs − (A + diag(slopes))·x‖ ≤ rtol·‖rhs‖, and 0 where there is no unknown. */
  async solve(slopes: Float64Array, rhs: Float64Array, rtol: number, lifetime: Lifetime): Promise<LinearSolution> {
    if (slopes !== this.#slopes) {
      const { weights } = this.#equation.unknowns;
      const shift = new Float64Array(slopes.length);
      for (let i = 0; i < shift.length; i++) if (slopes[i] > 0) shift[i] = slopes[i] / weights[i];
      if (!this.#engine || this.#staleness(shift) > STALE) await this.#build(shift);
      lifetime.check();
      this.#write(slopes);
    }
    const engine = this.#engine!;
    const job: Job = {
      rhs: hostSource(rhs, false),
      tolerance: { rtol, atol: 0 },
      maxIterations: MAX_ITERATIONS,
      bare: { goal: 0 },
      verify: false,
    };
    const outcome = await iterate(engine, job, lifetime);
    const [x] = await lifetime.race(Promise.all([readSolution(engine, job, outcome), outcome.finished]));
    return { x: x as Float64Array, solved: outcome.status === 'converged' };
  }

  release(): void {
    this.#released = true;
    this.#drop();
  }

  #drop(): void {
    if (this.#engine) releaseEngine(this.#engine);
    this.#engine = this.#slopes = undefined;
  }

  /** With A ≥ small, this bounds the condition number of the present hierarchy as a preconditioner of A + wanted. */
  #staleness(wanted: Float64Array): number {
    const [small, shift] = [this.#small, this.#shift];
    let [least, most] = [1, 1];
    for (let i = 0; i < wanted.length; i++) {
      const ratio = (small + wanted[i]) / (small + sampleAt(shift, i));
      if (ratio < least) least = ratio;
      if (ratio > most) most = ratio;
    }
    return most / least;
  }

  async #build(shift: Samples): Promise<void> {
    this.#drop();
    const { description, problem, unknowns } = this.#equation;
    const { count, labels } = unknowns.sealed;
    const extraReaction = count
      ? Float64Array.from(labels, (label, i) => sampleAt(shift, i) + (label && this.#small))
      : shift;
    const shifted = extraReaction === 0 ? problem : discretise({ ...description, extraReaction });
    const precision = this.#precision;
    const plan = { shifted, precision, wide: (await this.#backendFor(precision)).tuning.wide };
    const route = this.#route ?? firstJacobianRoute(plan, count > 0);
    const engine = (this.#engine = await buildEngine(this.#backendFor, jacobianBlueprint(plan, route)));
    this.#route = { ...(engine.system as JacobianSystem).route, final: true };
    this.#shift = shift;
    if (this.#released) this.#drop();
  }

  #write(slopes: Float64Array): void {
    const { backend, system } = this.#engine!;
    const { problem, unknowns } = this.#equation;
    const { shares } = unknowns;
    const { size, pitch, length } = problem.grid;
    const own = problem.stencil().leak;
    const [ofLeak, ofSlope] = [problem.unit / system.unit, 1 / system.unit];
    const leak = new Float64Array(length);
    for (let start = 0, i = 0; start < length; start += pitch) {
      for (let at = start; at < start + size[0]; at++, i++)
        leak[at] = ofLeak * own[at] + ofSlope * slopes[i] * shares[i];
    }
    backend.write((system as JacobianSystem).leak, leak);
    this.#slopes = slopes;
  }
}
