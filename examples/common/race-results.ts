// The charts and the table of a race.
import * as Plot from '@observablehq/plot';
import { element } from './dom.js';
import { formatError, formatNumber, formatQuantity } from './format.js';
import { chart, logAxis, seriesColour, seriesDash } from './plots.js';
import type { Run, Step } from './race.js';
import { foldingTable } from './table.js';

const OUTCOMES: Record<Run['outcome'], string> = {
  converged: 'Converged',
  'max-iterations': 'Out of iterations',
  'precision-limit': "At the precision's limit",
  diverged: 'Diverged',
  breakdown: 'Broke down',
  'time-limit': 'Out of time',
  refused: 'Refused',
};

// A logarithmic axis has no 0, and a browser's clock no step below 0.1 ms.
const [LEAST_RESIDUAL, GREATEST_RESIDUAL, LEAST_MS] = [1e-16, 1e6, 0.1];

/** The steps that a logarithmic axis can tell apart. */
function drawnSteps(steps: Step[]): Step[] {
  const slot = (iteration: number) => Math.floor(100 * Math.log(iteration));
  return steps
    .filter(({ iteration }, i) => iteration > 0 && (i === steps.length - 1 || slot(iteration) < slot(iteration + 1)))
    .filter(({ residual }) => residual <= GREATEST_RESIDUAL)
    .map((step) => ({ ...step, ms: Math.max(step.ms, LEAST_MS), residual: Math.max(step.residual, LEAST_RESIDUAL) }));
}

export function raceCharts(runs: Run[], rtol: number, width: number): SVGSVGElement[] {
  const curves = runs
    .map(({ name, steps }, i) => ({
      label: name,
      colour: seriesColour(i),
      dash: seriesDash(i),
      steps: drawnSteps(steps),
    }))
    .filter(({ steps }) => steps.length > 0);
  const every = (key: keyof Step) => curves.flatMap(({ steps }) => steps.map((step) => step[key]));
  function against(x: 'iteration' | 'ms', title: string) {
    // A sloping line would cross the tolerance before the run did, and perhaps before the winner.
    const curve = x === 'ms' ? 'step-after' : 'linear';
    const marks = curves.flatMap(({ colour, dash, steps }) => [
      Plot.line(steps, { x, y: 'residual', stroke: colour, strokeDasharray: dash, strokeWidth: 2, curve }),
      Plot.dot(steps.slice(-1), { x, y: 'residual', fill: colour, r: 3.5 }),
    ]);
    const plot = {
      x: logAxis(x, every(x)),
      y: logAxis('‖b − Ax‖ ÷ ‖b‖', [1, rtol, ...every('residual')]),
      marks: [Plot.ruleY([rtol], { strokeDasharray: '3 3', strokeOpacity: 0.7 }), ...marks],
    };
    return chart({ title, legend: [...curves, { label: 'Tolerance', dash: '3 3' }], width, plot });
  }
  return [against('iteration', 'Residual against iteration'), against('ms', 'Residual against time')];
}

function tableRow(run: Run, colour: string, knowsErrors: boolean) {
  const { name, outcome, method, steps, setupMs, solveMs, result, error, refusal } = run;
  const label = element('td', {}, element('span', { class: 'swatch', style: `background: ${colour}` }), name);
  const row = element('tr', { 'data-method': name, 'data-outcome': outcome }, label);
  if (refusal) {
    const cell = { class: 'words', colspan: knowsErrors ? 7 : 6 };
    row.append(element('td', cell, `${OUTCOMES[outcome]}. `, element('small', {}, refusal)));
    return row;
  }
  if (name === 'Auto') label.append(' ', element('small', {}, `chose ${method}`));
  const { iteration, residual } = steps.at(-1)!;
  const figure = (column: string, value: number | undefined, format: (value: number) => string) =>
    value === undefined
      ? element('td', { class: 'absent' }, '–')
      : element('td', { 'data-column': column, 'data-value': value }, format(value));
  const duration = (ms: number) => formatQuantity(ms / 1000, 's');
  row.append(
    element('td', { class: 'words' }, OUTCOMES[outcome]),
    figure('iterations', iteration, (count) => count.toLocaleString('en')),
    figure('setup', setupMs, duration),
    figure('solve', solveMs, duration),
    figure('residual', residual, (value) => formatNumber(value, 2)),
    figure('estimate', result?.errorEstimate, formatError),
    ...(knowsErrors ? [figure('error', error, formatError)] : []),
  );
  return row;
}

export function raceTable(runs: Run[]): HTMLTableElement {
  const knowsErrors = runs.some(({ error }) => error !== undefined);
  const titles = ['Method', 'Outcome', 'Iterations', 'Set-up and compiling', 'Solve', 'Residual', 'Error estimate'];
  if (knowsErrors) titles.push('True error');
  const head = titles.map((title) => element('th', title === 'Outcome' ? { class: 'words' } : {}, title));
  const rows = runs.map((run, i) => tableRow(run, seriesColour(i), knowsErrors));
  return foldingTable(head, rows);
}
