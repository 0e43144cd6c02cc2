// Checks the best answer of a race apart from the library, and offers it as a file.
import { writeMatrixMarket, type CsrMatrix } from 'gridsolve';
import { button } from '../common/controls.js';
import { find } from '../common/dom.js';
import { download } from '../common/download.js';
import { formatNumber } from '../common/format.js';
import { winner, type Run } from '../common/race.js';
import { relativeResidual } from './inspect.js';

export interface System {
  name: string;
  matrix: CsrMatrix;
  rhs: Float64Array;
}

const summary = find('#solution p');
let saveFile = () => {};
const save = button({ name: 'download', label: 'Download x as .mtx', primary: true, onClick: () => saveFile() });
find('#solution').append(save);

/** The winner; failing that, the run that came closest, if it did better than the zero guess. */
function bestRun(runs: Run[]) {
  const residual = ({ steps }: Run) => steps.at(-1)!.residual;
  const answered = runs.filter((run) => run.result && residual(run) < 1);
  return winner(runs) ?? answered.sort((a, b) => residual(a) - residual(b))[0];
}

export function showSolution(runs: Run[], { name, matrix, rhs }: System): void {
  const best: Run | undefined = bestRun(runs);
  save.disabled = !best;
  if (!best) {
    summary.textContent = runs.length > 0 ? 'No method has an answer so far.' : 'Run the race to get a solution.';
    delete summary.dataset.residual;
    return;
  }
  const { solution, converged } = best.result!;
  const residual = relativeResidual(matrix, solution, rhs);
  const origin = converged
    ? `The answer of ${best.name}.`
    : `Not converged: this is only the closest answer, that of ${best.name}.`;
  summary.textContent = `${origin} Worked out again in f64, ‖b − Ax‖ ÷ ‖b‖ is ${formatNumber(residual, 2)}.`;
  summary.dataset.residual = String(residual);
  const stem = name.replace(/(\.(mtx|mm|txt))?(\.gz)?$/i, '').replace(/[^\p{L}\p{N}_]+/gu, '-');
  saveFile = () => download(`${stem}-${converged ? '' : 'unconverged-'}solution.mtx`, writeMatrixMarket(solution));
}
