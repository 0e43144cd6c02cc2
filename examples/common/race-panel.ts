// The controls and the results of a race, for any page that can make solvers.
import type { Context, Field, Precision, Solver } from 'gridsolve';
import { button, checkbox, group, row, select } from './controls.js';
import { element } from './dom.js';
import { enableOneOf } from './enable-one-of.js';
import { liveCharts, seriesColour } from './plots.js';
import { raceCharts, raceTable } from './race-results.js';
import { verdict } from './race-verdict.js';
import { runEntrant, type Run } from './race.js';
import { reportFailure } from './session.js';

/** The system to race on. */
export interface Course<Options> {
  context: Context;
  rhs: Field;
  createSolver(options: Options & { precision: Precision }): Promise<Solver>;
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
  /** Ticks these methods and no others, unless the visitor has made a choice of their own. */
  suggest(names: string[]): void;
  /** Ends the race, and keeps the runs that had finished. */
  stop(): void;
  /** Ends the race and forgets it, because the system has changed. `obstacle` says why the new one cannot be raced. */
  reset(obstacle?: string): void;
}

const INVITATION = 'Start the race to solve this system with each ticked method in turn, from a zero guess.';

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

/** Fills `root`, whose `data-race` is then 'idle', 'barred', 'running', 'stopped' or 'done'. */
export function createRacePanel<Options>(
  root: HTMLElement,
  { methods, course, onRuns }: RaceSetup<Options>,
): RacePanel {
  const names = Object.keys(methods);
  const colourOf = (name: string) => seriesColour(names.indexOf(name));
  let runs: Run[] = [];
  let current: AbortController | undefined;
  let visitorChose = false;

  const onChange = () => (visitorChose = true);
  const ticks = names.map((name) => checkbox({ name: `race ${name}`, label: name, value: true, onChange }));
  const { precision, tolerance, limit } = ruleControls();
  let rtol = Number(tolerance.value);
  const start = button({ name: 'race', label: 'Start the race', primary: true, onClick: () => void race() });
  const stop = button({ name: 'stop-race', label: 'Stop', onClick: () => current?.abort() });
  const settings = [
    group('Methods', element('div', { class: 'ticks-grid' }, ...ticks.map((tick) => tick.element))),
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
  const drawCharts = liveCharts(charts, (width) => raceCharts(runs, rtol, colourOf, width));

  function showState(state: 'idle' | 'barred' | 'running' | 'stopped' | 'done', text: string) {
    root.dataset.race = state;
    // A screen reader announces every change, even to the same text.
    if (status.textContent !== text) status.textContent = text;
    for (const part of settings) part.disabled = state === 'running';
    enableOneOf(start, stop, state === 'running' ? stop : state === 'barred' ? undefined : start);
  }

  function showRuns(finished: Run[]) {
    runs = finished;
    drawCharts();
    table.replaceChildren(...(runs.length > 0 ? [raceTable(runs, colourOf)] : []));
    onRuns?.(runs);
  }

  async function race() {
    const system = course();
    const entered = names.filter((_, i) => ticks[i].value);
    if (!system) return;
    if (entered.length === 0) return showState('idle', 'Tick at least one method.');
    const own = (current = new AbortController());
    rtol = Number(tolerance.value);
    const rules = { rhs: system.rhs, rtol, timeLimitMs: 1000 * Number(limit.value), signal: own.signal };
    showRuns([]);
    try {
      for (const name of entered) {
        showState('running', `Running ${name} (${runs.length + 1} of ${entered.length})…`);
        const createSolver = () => system.createSolver({ ...methods[name], precision: precision.value });
        const run = await runEntrant({ name, createSolver }, rules);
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
    suggest(suggested) {
      if (!visitorChose) ticks.forEach((tick, i) => (tick.value = suggested.includes(names[i])));
    },
    stop: () => current?.abort(),
    reset(obstacle) {
      current?.abort();
      if (current) showRuns([]);
      current = undefined;
      showState(obstacle ? 'barred' : 'idle', obstacle ?? INVITATION);
    },
  };
}
