// Checks an answer of the race apart from the library, plots it, and offers it as a file.
import { writeMatrixMarket, writeNpy, type CsrMatrix } from 'gridsolve';
import { button, select } from '../common/controls.js';
import { find } from '../common/dom.js';
import { download } from '../common/download.js';
import { formatError, formatNumber } from '../common/format.js';
import { liveCharts, seriesColour } from '../common/plots.js';
import type { Run } from '../common/race.js';
import { relativeResiduals } from './inspect.js';
import { solutionCharts, type Answer } from './solution-charts.js';

export interface System {
  name: string;
  matrix: CsrMatrix;
  rhs: Float64Array;
  /** The solution, where b was made from it. */
  exact?: Float64Array;
}

/** An error above this leaves hardly a digit to trust. */
const GROSS_ERROR = 1e-2;

/** Keeps a formula on one line. */
const unbroken = (formula: string) => formula.replaceAll(' ', '\u00a0');

const summary = find('#solution p');
const menu = find('#answers');
let shown: Answer | undefined;
const drawCharts = liveCharts(
  find('#solution .charts'),
  (width) => (shown ? solutionCharts(shown, width) : []),
  () => (shown?.exact ? 2 : 1),
);
let saveFile: (extension: 'mtx' | 'npy') => void;
const savers = [
  button({ name: 'download', label: 'Download x as .mtx', primary: true, onClick: () => saveFile('mtx') }),
  button({ name: 'download-npy', label: 'Download x as .npy', onClick: () => saveFile('npy') }),
];
menu.after(...savers);

const lastResidual = ({ steps }: Run) => steps.at(-1)!.residual;

/** The runs that converged or beat the zero guess: converged ones first, then by error estimate, then by residual. */
const rankAnswers = (runs: Run[]) =>
  runs
    .filter((run) => run.result && (run.result.converged || lastResidual(run) < 1))
    .sort(
      (a, b) =>
        Number(b.result!.converged) - Number(a.result!.converged) ||
        a.result!.errorEstimate - b.result!.errorEstimate ||
        lastResidual(a) - lastResidual(b),
    );

function describe({ name, result, error }: Run, { matrix, rhs }: System) {
  const { solution, converged, errorEstimate } = result!;
  const { plain, normal } = relativeResiduals(matrix, solution, rhs);
  const fitted =
    result!.method === 'lsqr'
      ? `, and ${unbroken('‖Aᵀ(b − Ax)‖ ÷ ‖Aᵀb‖')}, which is 0 at the best fit, is ${formatNumber(normal, 2)}`
      : '';
  const sentences = [
    converged ? `The answer of ${name}.` : `Not converged: this is only where ${name} stopped.`,
    `Worked out again in f64, ${unbroken('‖b − Ax‖ ÷ ‖b‖')} is ${formatNumber(plain, 2)}${fitted}.`,
    Number.isFinite(errorEstimate) &&
      `The solver estimates the error at ${formatError(errorEstimate)} of the largest value.`,
    error !== undefined && `Against the known solution, the error is ${formatError(error)}.`,
    converged &&
      error! > GROSS_ERROR &&
      'So the tolerance is too loose for this matrix, or it is singular and has other solutions.',
  ];
  return { text: sentences.filter(Boolean).join(' '), residual: plain };
}

function showAnswer(run: Run, colour: string, system: System) {
  const { solution, converged } = run.result!;
  const { text, residual } = describe(run, system);
  summary.textContent = text;
  summary.dataset.residual = String(residual);
  shown = { name: run.name, colour, solution, exact: system.exact };
  drawCharts();
  const stem = system.name
    .replace(/(\.(mtx|mm|txt))?(\.gz)?$/i, '')
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .replace(/-$/, '');
  saveFile = (extension) =>
    download(
      `${stem}-${converged ? '' : 'unconverged-'}solution.${extension}`,
      extension === 'mtx' ? writeMatrixMarket(solution) : writeNpy(solution, [solution.length]),
    );
}

export function showSolution(runs: Run[], system: System): void {
  const answers = rankAnswers(runs);
  for (const saver of savers) saver.disabled = answers.length === 0;
  menu.replaceChildren();
  if (answers.length === 0) {
    summary.textContent = runs.length > 0 ? 'No method has an answer so far.' : 'Run the race to get a solution.';
    delete summary.dataset.residual;
    shown = undefined;
    return drawCharts();
  }
  const onChange = (name: string) => {
    const place = runs.findIndex((run) => run.name === name);
    showAnswer(runs[place], seriesColour(place), system);
  };
  const choices = Object.fromEntries(answers.map(({ name }) => [name, name]));
  menu.append(select({ name: 'answer', label: 'Answer of', choices, value: answers[0].name, onChange }).element);
  onChange(answers[0].name);
}
