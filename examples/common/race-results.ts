// The charts and the table of a race.
import * as Plot from '@observablehq/plot';
import { element } from './dom.js';
import { formatNumber, formatQuantity } from './format.js';
import { chart, logAxis } from './plots.js';
import { methodName, type Run, type Step } from './race.js';
import { foldingTable } from './table.js';

type ColourOf = (name: string) => string;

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

export function raceCharts(runs: Run[], rtol: number, colourOf: ColourOf, width: number): SVGSVGElement[] {
  const curves = runs
    .map(({ name, steps }) => ({ label: name, colour: colourOf(name), steps: drawnSteps(steps) }))
    .filter(({ steps }) => steps.length > 0);
  const every = (key: keyof Step) => curves.flatMap(({ steps }) => steps.map((step) => step[key]));
  function against(x: 'iteration' | 'ms', title: string) {
    // A sloping line would cross the tolerance before the run did, and perhaps before the winner.
    const curve = x === 'ms' ? 'step-after' : 'linear';
    const marks = curves.flatMap(({ colour, steps }) => [
      Plot.line(steps, { x, y: 'residual', stroke: colour, strokeWidth: 2, curve }),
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

function tableRow({ name, outcome, steps, setupMs, solveMs, result, refusal }: Run, colour: string) {
  const label = element('td', {}, element('span', { class: 'swatch', style: `background: ${colour}` }), name);
  const row = element('tr', { 'data-method': name, 'data-outcome': outcome }, label);
  if (refusal) {
    row.append(element('td', { class: 'words', colspan: 5 }, `${OUTCOMES[outcome]}. `, element('small', {}, refusal)));
    return row;
  }
  if (name === 'Auto' && result) label.append(' ', element('small', {}, methodName(result)));
  const { iteration, residual } = steps.at(-1)!;
  const figure = (column: string, value: number, text: string) =>
    element('td', { 'data-column': column, 'data-value': value }, text);
  row.append(
    element('td', { class: 'words' }, OUTCOMES[outcome]),
    figure('iterations', iteration, iteration.toLocaleString('en')),
    figure('residual', residual, formatNumber(residual, 2)),
    figure('solve', solveMs!, formatQuantity(solveMs! / 1000, 's')),
    figure('setup', setupMs!, formatQuantity(setupMs! / 1000, 's')),
  );
  return row;
}

export function raceTable(runs: Run[], colourOf: ColourOf): HTMLTableElement {
  const titles = ['Method', 'Outcome', 'Iterations', 'Residual', 'Solve', 'Set-up and compiling'];
  const head = titles.map((title) => element('th', title === 'Outcome' ? { class: 'words' } : {}, title));
  const rows = runs.map((run) => tableRow(run, colourOf(run.name)));
  return foldingTable(head, rows);
}
