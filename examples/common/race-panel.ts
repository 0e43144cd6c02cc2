// The controls and the results of a race, for any page that can make solvers.
import type { Context, Field, Precision, Solver, SparseOptions } from 'gridsolve';
import { button, group, row, select } from './controls.js';
import { element } from './dom.js';
import { enableOneOf } from './enable-one-of.js';
import { liveCharts } from './plots.js';
import { createMethodTicks, type MethodTicks } from './race-methods.js';
import { raceCharts, raceTable } from './race-results.js';
import { verdict } from './race-verdict.js';
import { runEntrant, type Run } from './race.js';
import { reportFailure } from './session.js';

/** What stops a long set-up, and hears how far it has come. */
type Supervision = Required<Pick<SparseOptions, 'signal' | 'onProgress'>>;

/** The system to race on. */
export interface Course<Options> {
  context: Context;
  rhs: Field;
  /** The solution, where it is known. */
  exact?: ArrayLike<number>;
  createSolver(options: Options & { precision: Precision }, supervision: Supervision): Promise<Solver>;
}

export interface RaceSetup<Options> {
  /** Solver options by the name to show. */
  methods: Record<string, Options>;
  /** Undefined while the page has no system or no device. */
  course(): Course<Options> | undefined;
  /** Called whenever the list of finished runs changes. */
  onRuns?(runs: Run[]): void;
}

export interface RacePanel {
  suggest: MethodTicks['suggest'];
  /** Ends the race, and keeps the runs that had finished. */
  stop(): void;
  /** Ends the race and forgets it, because the system has changed. */
  reset(): void;
}

const INVITATION = 'Start the race to solve this system with each ticked method in turn, from a zero guess.';

function setupProgress() {
  const phases = { ordering: 'Ordering the unknowns', factoring: 'Factoring the matrix' };
  const [text, bar] = [element('span'), element('progress')];
  const root = element('label', { class: 'control' }, text, bar);
  const show: Supervision['onProgress'] = ({ phase, fraction }) => {
    text.textContent = `${phases[phase]}: ${Math.floor(100 * fraction)} %`;
    bar.value = fraction;
  };
  return { root, show };
}

function ruleControls() {
  const precisions = { df64: 'df64', f32: 'f32' };
  const tolerances = { '1e-2': '10⁻²', '1e-4': '10⁻⁴', '1e-6': '10⁻⁶', '1e-8': '10⁻⁸', '1e-10': '10⁻¹⁰' };
  const limits = { 1: '1 s', 3: '3 s', 10: '10 s', 60: '60 s' } as Record<string, string>;
  return {
    precision: select({ name: 'race-precision', label: 'Precision', choices: precisions, value: 'df64' }),
    tolerance: select({ name: 'race-tolerance', label: 'Tolerance', choices: tolerances, value: '1e-8' }),
    limit: select({ name: 'race-limit', label: 'Time for each', choices: limits, value: '3' }),
  };
}

/** Fills `root`, whose `data-race` is then 'idle', 'running', 'stopped' or 'done'. */
export function createRacePanel<Options>(
  root: HTMLElement,
  { methods, course, onRuns }: RaceSetup<Options>,
): RacePanel {
  let runs: Run[] = [];
  let current: AbortController | undefined;

  const ticks = createMethodTicks(Object.keys(methods));
  const { precision, tolerance, limit } = ruleControls();
  let rtol = Number(tolerance.value);
  const start = button({ name: 'race', label: 'Start the race', primary: true, onClick: () => void race() });
  const stop = button({ name: 'stop-race', label: 'Stop', onClick: () => current?.abort() });
  const settings = [
    ticks.element,
    group(
      'Rules',
      element(
        'div',
        { class: 'ticks-grid', style: '--narrowest: 86px' },
        precision.element,
        tolerance.element,
        limit.element,
      ),
    ),
  ];
  const status = element('p', { class: 'hint', role: 'status' });
  const charts = element('div', { class: 'charts' });
  const table = element('div', { class: 'scrolls' });
  root.append(
    element('div', { class: 'card stack' }, status, charts, table),
    element('aside', { class: 'panel', 'aria-label': 'Race controls' }, ...settings, row(start, stop)),
  );
  const drawCharts = liveCharts(charts, (width) => raceCharts(runs, rtol, width));

  function showState(state: 'idle' | 'running' | 'stopped' | 'done', text: string) {
    root.dataset.race = state;
    // A screen reader announces every change, even to the same text.
    if (status.textContent !== text) status.textContent = text;
    for (const part of settings) part.disabled = state === 'running';
    enableOneOf(start, stop, state === 'running' ? stop : start);
  }

  function showRuns(finished: Run[]) {
    runs = finished;
    drawCharts();
    table.replaceChildren(...(runs.length > 0 ? [raceTable(runs)] : []));
    onRuns?.(runs);
  }

  /** Shows a bar from the first report of progress to the end of the set-up. */
  function setUp(system: Course<Options>, name: string, signal: AbortSignal) {
    const progress = setupProgress();
    const onProgress: Supervision['onProgress'] = (report) => {
      progress.show(report);
      if (!progress.root.isConnected) status.after(progress.root);
    };
    const options = { ...methods[name], precision: precision.value };
    return system.createSolver(options, { signal, onProgress }).finally(() => progress.root.remove());
  }

  async function race() {
    const system = course();
    const entered = ticks.entered();
    if (!system) return;
    if (entered.length === 0) return showState('idle', 'Tick at least one method.');
    const own = (current = new AbortController());
    rtol = Number(tolerance.value);
    const { rhs, exact } = system;
    const rules = { rhs, exact, rtol, timeLimitMs: 1000 * Number(limit.value), signal: own.signal };
    showRuns([]);
    try {
      for (const name of entered) {
        showState('running', `Running ${name} (${runs.length + 1} of ${entered.length})…`);
        const run = await runEntrant({ name, createSolver: () => setUp(system, name, own.signal) }, rules);
        own.signal.throwIfAborted();
        // Drawing only between runs keeps it out of their times.
        showRuns([...runs, run]);
      }
    } catch (error) {
      if (!own.signal.aborted) reportFailure(error);
    }
    if (current !== own) return;
    const stopped = runs.length < entered.length;
    const conditions = { precision: precision.value, rtol, adapter: system.context.adapter, stopped };
    showState(stopped ? 'stopped' : 'done', verdict(runs, conditions));
  }

  showState('idle', INVITATION);
  return {
    suggest: ticks.suggest,
    stop: () => current?.abort(),
    reset() {
      current?.abort();
      if (current) showRuns([]);
      current = undefined;
      showState('idle', INVITATION);
    },
  };
}
