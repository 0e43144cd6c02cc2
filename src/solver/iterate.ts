// Drives a method: it submits stretches of iterations, which stop themselves on the device, and looks in between.
import { uploadJob } from './upload.js';
import type { Data } from '../backend/kernel.js';
import type { Lifetime } from '../base/lifetime.js';
import { timesPowerOfTwo } from '../base/precision.js';
import { download, type Download } from './download.js';
import type { Engine } from './engine.js';
import { firstTurn, hasFixedCount, type Job } from './job.js';
import { unitOf } from './live.js';
import { decodeState, HALT, hasStarted, HISTORY, STATE, type State } from '../stopping/state.js';
import type { Status } from '../stopping/verdict.js';
import { judgeRecurrence, judgeTrueResidual } from '../stopping/verdict.js';

export interface Outcome {
  status: Status;
  state: State;
  /** In the caller's units. */
  residuals: number[];
  /** The solution, if it came with the last look. */
  early?: Download;
  /** The last submit, which is not worth a wait of its own. */
  finished?: Promise<void>;
}

/** Leaves the final iterate in the solving lane's x. Input that is not finite ends with HALT.notFinite in the state. */
export function iterate(engine: Engine, job: Job, lifetime: Lifetime): Promise<Outcome> {
  return new Run(engine, job, lifetime).toEnd();
}

/** The most iterations between two looks while someone follows the progress. */
const REPORTED_STRIDE = 64;
/** The most work between two looks while nobody does, nor may abort: about a second on a phone. */
const SUBMITS_PER_WAIT = 4;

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
  #early?: Download;
  #finished?: Promise<void>;

  constructor(engine: Engine, job: Job, lifetime: Lifetime) {
    const { rule, maxIterations, encodeIterations = Infinity, usualIterations } = engine.system.method;
    this.#engine = engine;
    this.#job = job;
    this.#lifetime = lifetime;
    this.#limit = job.maxIterations ?? maxIterations;
    const usual = (firstTurn(job) === 'cold' && usualIterations) || (engine.precision === 'f32' ? 7 : 12);
    this.#stride = rule.fast ? Math.min(encodeIterations, usual) : 32;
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
      await this.#advance(opening, kind !== 'recurrence' && !round && !this.#finishes);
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
        const status = goesOn ? 'max-iterations' : verdict;
        return { status, state, residuals: this.#residuals, early: this.#early, finished: this.#finished };
      }
      backend.write(lane.state, [HALT.running], STATE.halted);
      backend.write(lane.state, [1], STATE.normScale);
      // Going on past an estimate that met the tolerance, the next halt is at the precision's limit.
      backend.write(lane.state, [verdict === 'restart' ? tolerance : -1], STATE.tolerance);
      if (verdict === 'continue') continue;
      restarts.push(state.residual);
      this.#startedAt = this.#done;
      backend.write(lane.state, [1], STATE.hasGuess);
      opening = () => backend.guarded(lane.state, () => iteration.start(true, 'later'));
    }
  }

  #upload(): () => void {
    const { backend, solving } = this.#engine;
    const load = uploadJob(this.#engine, this.#job);
    return () => {
      load();
      backend.guarded(solving.lane.state, () => solving.iteration.start(true, firstTurn(this.#job)));
    };
  }

  /** Whether x must be worked on after the last iteration. */
  get #finishes(): boolean {
    const { solving, system } = this.#engine;
    return !!(solving.iteration.finish || system.nullSpace?.singular);
  }

  /**
   * Submits up to one stride of iterations, after `opening` if there is one, and waits once for their states.
   * `final` says that nothing is done to x after the iterations.
   */
  async #advance(opening: (() => void) | undefined, final: boolean): Promise<void> {
    const { backend, solving } = this.#engine;
    const { lane, iteration } = solving;
    const { onProgress, signal } = this.#job;
    const { immediate } = backend.tuning;
    const followed = immediate || onProgress;
    const end = Math.min(this.#limit, this.#done + Math.min(this.#stride, followed ? REPORTED_STRIDE : Infinity));
    if (immediate && !opening) await this.#lifetime.race(backend.pause());
    this.#lifetime.check();
    const full = backend.work + (followed || signal ? 1 : SUBMITS_PER_WAIT);
    let next = this.#done;
    const hasRoom = () => next === this.#done || backend.work < full;
    // Where nothing is encoded no other lane runs, so only a check can have touched the scratch.
    const resumes = !opening && (!immediate || this.#checked);
    const states: Promise<Data>[] = [];
    // The state remembers only so many residuals, so a copy of it is taken after each such stretch.
    for (let last = next; states.length === 0 || (next === last && next < end && hasRoom());) {
      const leading = states.length === 0;
      last = Math.min(end, next + HISTORY);
      const submitted = backend.submit(() => {
        if (leading) opening?.();
        backend.guarded(lane.state, () => {
          if (leading && resumes) iteration.resume?.();
          while (next < last && hasRoom()) {
            iteration.run({ first: next++ - this.#startedAt, count: 1, watched: true });
          }
        });
      });
      states.push(this.#readState(submitted));
    }
    this.#checked = false;
    const likelyLast = next === end && (end === this.#limit || (!!opening && this.#engine.system.method.rule.fast));
    for (const data of await this.#wait(states, final && likelyLast)) this.#look(data);
  }

  /** A wait takes Firefox 100 ms, so the solution comes along with a state that is likely to be the `last`. */
  async #wait(states: Promise<Data>[], last: boolean): Promise<Data[]> {
    const fetches = last && !this.#job.output && !this.#engine.backend.tuning.immediate;
    const early = fetches ? download(this.#engine, this.#job) : undefined;
    const arrived = await this.#lifetime.race(Promise.all([Promise.all(states), early, this.#finished]));
    this.#early = arrived[1];
    return arrived[0];
  }

  #look(data: Data): void {
    this.#state = decodeState(data);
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
    this.#stride = Math.max(Math.ceil(this.#done / 2), fast ? 2 : Math.min(HISTORY, Math.max(32, this.#done)));
  }

  /** Brings x up to date, and with `check` replaces the last residual by the true one. */
  async #finish(check?: () => void): Promise<void> {
    const { backend, solving, system } = this.#engine;
    if (!check && !this.#finishes) return;
    const submitted = backend.submit(() => {
      solving.iteration.finish?.();
      system.nullSpace?.removeMean(solving.lane.x);
      check?.();
    });
    // If the solve fails for another reason, nobody asks.
    if (!check) return void (this.#finished = submitted).catch(() => {});
    this.#state = decodeState((await this.#wait([this.#readState(submitted)], true))[0]);
    this.#checked = true;
    this.#residuals[this.#done] = this.#inUnits(this.#state.residual);
  }

  async #readState(submitted: Promise<void>): Promise<Data> {
    const { backend, solving, system } = this.#engine;
    return (await Promise.all([backend.read(solving.lane.state), submitted, system.live?.looking]))[0];
  }

  #inUnits(norm: number): number {
    return timesPowerOfTwo(norm * unitOf(this.#engine.system), this.#state.exponent);
  }
}
