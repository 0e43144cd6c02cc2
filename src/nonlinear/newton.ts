// Newton's iteration and when it ends. The linear solves follow Eisenstat and Walker's second choice of forcing (1996).
import { ACCURACY, ERROR_LIMIT, largestMagnitude, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { hasFixedCount, type Job } from '../solver/job.js';
import { relativeError } from '../stopping/estimate.js';
import type { Status } from '../stopping/verdict.js';
import { normOf, type Fault, type Iterate } from './equation.js';
import { estimateError, type Estimate, type Subject } from './error-estimate.js';
import { escapeAlong } from './escape.js';
import { newtonStep, type Step } from './newton-step.js';

export interface Task extends Subject, Pick<Job, 'tolerance' | 'maxIterations' | 'onProgress'> {
  initial?: ArrayLike<number>;
  precision: Precision;
  /** Lets the page respond. */
  pause(): Promise<void>;
}

export interface Outcome {
  u: Float64Array;
  status: Status;
  residuals: number[];
  errorEstimate: number;
}

const MAX_STEPS = 100;
const MAX_ESCAPES = 12;
/** A step's passes on the host cost as much as several cycles, so even the first solve gains two digits. */
const LOOSEST_FORCING = 1e-2;
const FORCING_GAIN = 0.9;
const MARGIN = 1 / 16;
/** Newton has stalled after so many steps in which neither the residual nor the step fell below these shares of its least. */
const IDLE = { steps: 4, residual: 0.98, step: 0.5 };
/** Steps this small, for their u, that no longer shrink fast may be rounding. */
const NOISE = 1e-7;
/** An iterate that has shrunk by this much is on its way to 0, if that is a solution. */
const VANISHED = 1e-8;
const FIRST_GUESS = 'It must be a finite number at the first guess, which `initial` gives.';

const noneYet = () => ({ residual: Infinity, step: Infinity, error: Infinity });

export const solveByNewton = (task: Task): Promise<Outcome> => new Newton(task).toEnd();

class Newton {
  readonly #task: Task;
  readonly #residuals: number[];
  #at: Iterate;
  #last?: Step;
  #estimate?: Estimate;
  /** The last step's size over that of the one before. */
  #rate = 1;
  #least = noneYet();
  /** Steps, and estimates, since the last that gained. */
  #idleSteps = 0;
  #idleEstimates = 0;
  #escapes = 0;
  #zeroNorm?: number;

  constructor(task: Task) {
    this.#task = task;
    this.#at = this.#startFrom(task.initial);
    this.#residuals = [this.#at.norm];
    if (!task.initial) this.#zeroNorm = this.#at.norm;
  }

  async toEnd(): Promise<Outcome> {
    const { tolerance, maxIterations = MAX_STEPS, lifetime, onProgress, jacobian } = this.#task;
    if (this.#at.norm === Infinity) return this.#outcome('diverged', Infinity);
    const enough = tolerance ? Math.max(tolerance.atol, tolerance.rtol && tolerance.rtol * this.#normAtZero()) : 0;
    const counted = hasFixedCount(this.#task);
    const firstSize = largestMagnitude(this.#at.u);
    let forcing = LOOSEST_FORCING;
    for (let iteration = 1; ; iteration++) {
      if (this.#meets(enough)) return this.#outcome('converged', await this.#error());
      if (this.#at.norm === 0 || (!counted && (await this.#hasSettled()))) return this.#rest();
      if (iteration > maxIterations) return this.#outcome('max-iterations', await this.#error());
      await lifetime.race(this.#task.pause());

      const { step, direction, fault } = await newtonStep(this.#task, this.#at, Math.max(forcing, this.#sufficient()));
      const stalled = !step || (!counted && !this.#gains(step));
      if (!stalled) this.#take(step);
      else if (!direction || !this.#escape(direction)) return this.#rest(fault);
      if (!counted && largestMagnitude(this.#at.u) < VANISHED * firstSize) this.#tryZero();
      this.#residuals.push(this.#at.norm);
      onProgress?.({ iteration, residual: this.#at.norm });
      lifetime.check();
      const ratio = this.#last?.ratio ?? 1;
      forcing = Math.max(jacobian.tightest, Math.min(LOOSEST_FORCING, FORCING_GAIN * ratio ** 2));
    }
  }

  /** The forcing that would bring an estimated error well within the goal. A tighter one would be wasted. */
  #sufficient(): number {
    const { precision, tolerance } = this.#task;
    if (!this.#estimate || tolerance) return 0;
    const goal = ACCURACY[precision] * largestMagnitude(this.#at.u);
    return Math.min(LOOSEST_FORCING, (MARGIN * goal) / this.#estimate.error) || 0;
  }

  #startFrom(guess?: ArrayLike<number>): Iterate {
    const { equation, rhs } = this.#task;
    const u = equation.complete(guess);
    const values = equation.require('value', u, FIRST_GUESS);
    return equation.iterate(rhs, { u, values, slopes: equation.require('derivative', u, FIRST_GUESS) });
  }

  /** ‖b‖: the residual of the zero guess, less the term wherever that is not finite at 0. */
  #normAtZero(): number {
    if (this.#zeroNorm !== undefined) return this.#zeroNorm;
    const { equation, rhs } = this.#task;
    const u = equation.complete(undefined);
    const values = new Float64Array(u.length);
    equation.evaluate('value', u, values);
    const finite = values.map((value) => (Number.isFinite(value) ? value : 0));
    return (this.#zeroNorm = normOf(equation.residual(rhs, u, finite)));
  }

  /** No step is ever small beside a u that tends to 0. */
  #tryZero(): void {
    const { equation, rhs } = this.#task;
    if (this.#normAtZero() > 0) return;
    const u = equation.complete(undefined);
    const values = new Float64Array(u.length);
    if (equation.evaluate('value', u, values)) return;
    this.#at = equation.iterate(rhs, { u, values, slopes: this.#at.slopes });
    this.#last = undefined;
  }

  /** False once too many steps in a row have gained nothing. */
  #gains(step: Step): boolean {
    const least = this.#least;
    const gains = step.to.norm < IDLE.residual * least.residual || step.size < IDLE.step * least.step;
    this.#idleSteps = gains ? 0 : this.#idleSteps + 1;
    if (gains) {
      least.residual = Math.min(least.residual, step.to.norm);
      least.step = Math.min(least.step, step.size);
    }
    return this.#idleSteps < IDLE.steps;
  }

  #take(step: Step): void {
    this.#rate = this.#last ? Math.min(1, step.size / this.#last.size) : 1;
    [this.#at, this.#last, this.#estimate] = [step.to, step, undefined];
  }

  #escape(direction: Float64Array): boolean {
    const { equation, rhs } = this.#task;
    if (this.#escapes++ >= MAX_ESCAPES) return false;
    const beyond = escapeAlong(equation, rhs, this.#at, direction);
    if (!beyond) return false;
    [this.#at, this.#last, this.#estimate] = [beyond, undefined, undefined];
    this.#least = noneYet();
    this.#idleSteps = 0;
    return true;
  }

  /** A tolerance is on the residual of what the caller gets, so in f32 that of the rounded iterate replaces the last one. */
  #meets(enough: number): boolean {
    const { equation, rhs, precision, tolerance } = this.#task;
    if (this.#at.norm > enough) return false;
    if (precision !== 'f32' || !tolerance) return true;
    const { shares } = equation.unknowns;
    const u = this.#at.u.map((value, i) => (shares[i] ? Math.fround(value) : value));
    const values = new Float64Array(u.length);
    if (equation.evaluate('value', u, values)) return false;
    const norm = normOf(equation.residual(rhs, u, values));
    this.#residuals[this.#residuals.length - 1] = norm;
    return norm <= enough;
  }

  /** The steps only say when an estimate is worth its solve. */
  async #hasSettled(): Promise<boolean> {
    if (!this.#last) return false;
    const { precision, tolerance } = this.#task;
    const step = this.#last.size / largestMagnitude(this.#at.u);
    const rate = this.#rate;
    if (!(step * rate <= ACCURACY[precision] / 4 || (step <= NOISE && rate > 1 / 2))) return false;
    const error = await this.#error();
    this.#idleEstimates = error < this.#least.error ? 0 : this.#idleEstimates + 1;
    this.#least.error = Math.min(this.#least.error, error);
    // The residual may still be falling, by the last linear solve's share of it.
    const spent = this.#estimate!.rounded || this.#idleEstimates >= 2;
    return spent || (error <= ACCURACY[precision] && !tolerance);
  }

  async #error(): Promise<number> {
    const at = this.#at;
    this.#estimate ??= await estimateError(this.#task, at, this.#last?.unrounded() ?? at.residual);
    const size = largestMagnitude(at.u);
    const roundoff = UNIT_ROUNDOFF[this.#task.precision] + 4 * UNIT_ROUNDOFF.f64;
    return relativeError(this.#estimate.error + roundoff * size, size);
  }

  /** The end of an iteration that has no more to give. `fault` is what blocked its last step. */
  async #rest(fault?: Fault): Promise<Outcome> {
    const { equation, precision, tolerance } = this.#task;
    const error = await this.#error();
    if (error <= ERROR_LIMIT[precision]) return this.#outcome(tolerance ? 'precision-limit' : 'converged', error);
    if (this.#estimate!.rounded) return this.#outcome('precision-limit', error);
    if (fault)
      throw equation.error(fault, "Newton's steps lead there, and shorter ones gain nothing. Define it there too.");
    return this.#outcome('breakdown', error);
  }

  #outcome(status: Status, errorEstimate: number): Outcome {
    return { u: this.#task.equation.complete(this.#at.u), status, residuals: this.#residuals, errorEstimate };
  }
}
