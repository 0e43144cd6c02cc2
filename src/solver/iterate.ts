// Drives a method: it submits stretches of iterations, which stop themselves on the device, and looks in between.
import { uploadJob } from './upload.js';
import type { Lifetime } from '../base/lifetime.js';
import { timesPowerOfTwo } from '../base/precision.js';
import type { Engine } from './engine.js';
import { hasFixedCount, type Job } from './job.js';
import { decodeState, HALT, hasStarted, HISTORY, STATE, type State } from '../stopping/state.js';
import type { Status } from '../stopping/verdict.js';
import { judgeRecurrence, judgeTrueResidual } from '../stopping/verdict.js';

export interface Outcome {
  status: Status;
  state: State;
  /** In the caller's units. */
  residuals: number[];
}

/** Leaves the final iterate in the solving lane's x. Input that is not finite ends with HALT.notFinite in the state. */
export function iterate(engine: Engine, job: Job, lifetime: Lifetime): Promise<Outcome> {
  return new Run(engine, job, lifetime).toEnd();
}

/** The most iterations between two looks while someone follows the progress. */
const REPORTED_STRIDE = 64;

class Run {
  readonly #engine: Engine;
  readonly #job: Job;
  readonly #lifetime: Lifetime;
  readonly #limit: number;
  readonly #residuals: number[] = [];
  #state!: State;
  /** Iterations done, and how many of them came before the latest start. */
  #done = 0;
  #startedAt = 0;
  /** The iterations to submit before the next look. */
  #stride: number;
  /** Whether a check has used the scratch since the last iteration. */
  #checked = false;

  constructor(engine: Engine, job: Job, lifetime: Lifetime) {
    const { rule, maxIterations, encodeIterations = Infinity } = engine.system.method;
    this.#engine = engine;
    this.#job = job;
    this.#lifetime = lifetime;
    this.#limit = job.maxIterations ?? maxIterations;
    this.#stride = rule.fast ? Math.min(encodeIterations, engine.precision === 'f32' ? 7 : 12) : 32;
  }

  async toEnd(): Promise<Outcome> {
    const { backend, solving, system, precision } = this.#engine;
    const { lane, iteration } = solving;
    const goal = { ...this.#job, fixedCount: hasFixedCount(this.#job), method: system.method, precision };
    const { kind } = system.method.rule;
    const tolerates = goal.tolerance && !goal.fixedCount;
    // A tolerance is on the residual of what the caller gets: rounded, and with its means removed.
    const round = tolerates ? this.#engine.round : undefined;
    // Relaxation lets a singular region's constant drift. Its removal changes the size, and leaves a rounding of it.
    const removeMean = kind === 'stagnation' && system.nullSpace?.singular ? system.nullSpace.removeMean : undefined;
    const check = () => {
      removeMean?.(lane.x);
      round?.(lane);
      iteration.check!();
    };
    let opening: (() => void) | undefined = this.#upload();
    /** The true residuals at which the method began again. */
    const restarts: number[] = [];
    let tolerance: number | undefined;
    for (;;) {
      await this.#advance(opening);
      opening = undefined;
      const { halted } = this.#state;
      tolerance ??= this.#state.tolerance;
      if (halted === HALT.running && this.#done < this.#limit) continue;
      const recurred = kind === 'recurrence' && this.#done > this.#startedAt;
      const altered = (round ?? removeMean) && hasStarted(halted);
      await this.#finish(recurred || altered ? check : undefined);
      const estimated = recurred || (altered && tolerates);
      const state = { ...this.#state, tolerance };
      const verdict = estimated ? judgeRecurrence(state, goal, restarts) : judgeTrueResidual(state, goal);
      const goesOn = verdict === 'restart' || verdict === 'continue';
      if (!goesOn || this.#done === this.#limit) {
        return { status: goesOn ? 'max-iterations' : verdict, state, residuals: this.#residuals };
      }
      backend.write(lane.state, [HALT.running], STATE.halted);
      backend.write(lane.state, [1], STATE.normScale);
      // Going on past an estimate that met the tolerance, the next halt is at the precision's limit.
      backend.write(lane.state, [verdict === 'restart' ? tolerance : -1], STATE.tolerance);
      if (verdict === 'continue') continue;
      restarts.push(state.residual);
      this.#startedAt = this.#done;
      opening = () => backend.guarded(lane.state, () => iteration.start(true));
    }
  }

  #upload(): () => void {
    const { backend, solving } = this.#engine;
    const load = uploadJob(this.#engine, this.#job);
    return () => {
      load();
      backend.guarded(solving.lane.state, () => solving.iteration.start(true));
    };
  }

  /** Submits up to one stride of iterations, after `opening` if there is one, and looks at the state. */
  async #advance(opening?: () => void): Promise<void> {
    const { backend, solving, system, length } = this.#engine;
    const { lane, iteration } = solving;
    const { passes, rule } = system.method;
    // A first correction may be special: full multigrid starts it from the boundary's values.
    const skipped = this.#job.bare && rule.kind === 'correction' ? 1 : 0;
    const perSubmit = Math.max(1, Math.floor(backend.tuning.workPerSubmit / (length * passes)));
    const { immediate } = backend.tuning;
    const stride =
      immediate || this.#job.onProgress ? Math.min(this.#stride, perSubmit, REPORTED_STRIDE) : this.#stride;
    const end = Math.min(this.#limit, this.#done + stride);
    if (immediate && !opening) await this.#lifetime.race(backend.pause());
    for (let next = this.#done; ; opening = undefined) {
      const stretch = {
        first: next - this.#startedAt + skipped,
        count: Math.min(perSubmit, end - next),
        watched: true,
      };
      this.#lifetime.check();
      const submitted = backend.submit(() => {
        opening?.();
        backend.guarded(lane.state, () => {
          // Where nothing is encoded no other lane runs, so only a check can have touched the scratch.
          if (!opening && (!immediate || this.#checked)) iteration.resume?.();
          iteration.run(stretch);
        });
      });
      this.#checked = false;
      next += stretch.count;
      if (next === end) return this.#look(submitted);
      await this.#lifetime.race(Promise.all([submitted, backend.pause()]));
    }
  }

  async #look(submitted: Promise<void>): Promise<void> {
    const data = await this.#readState(submitted);
    const { iteration, startResidual, halted } = this.#state;
    if (this.#residuals.length === 0) this.#residuals.push(hasStarted(halted) ? this.#inUnits(startResidual) : 0);
    while (this.#done < iteration) {
      const residual = this.#inUnits(data[STATE.history + (this.#done++ % HISTORY)]);
      this.#residuals.push(residual);
      this.#job.onProgress?.({ iteration: this.#done, residual });
      this.#lifetime.check();
    }
    // In proportion to the work so far, so that neither looks nor halted dispatches cost more than a share of it.
    const { fast } = this.#engine.system.method.rule;
    this.#stride = Math.min(HISTORY, fast ? Math.max(2, Math.ceil(this.#done / 2)) : Math.max(32, this.#done));
  }

  /** Brings x up to date, and with `check` replaces the last residual by the true one. */
  async #finish(check?: () => void): Promise<void> {
    const { backend, solving, system } = this.#engine;
    if (!check && !solving.iteration.finish && !system.nullSpace?.singular) return;
    const submitted = backend.submit(() => {
      solving.iteration.finish?.();
      system.nullSpace?.removeMean(solving.lane.x);
      check?.();
    });
    if (!check) return this.#lifetime.race(submitted);
    await this.#readState(submitted);
    this.#checked = true;
    this.#residuals[this.#done] = this.#inUnits(this.#state.residual);
  }

  async #readState(submitted: Promise<void>) {
    const { backend, solving } = this.#engine;
    const [data] = await this.#lifetime.race(Promise.all([backend.read(solving.lane.state), submitted]));
    this.#state = decodeState(data);
    return data;
  }

  #inUnits(norm: number): number {
    return timesPowerOfTwo(norm * this.#engine.system.unit, this.#state.exponent);
  }
}
