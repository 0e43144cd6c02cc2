import { createContext, createSparseSolver, readMatrixMarket, type Context, type CsrMatrix } from 'gridsolve';
import { beginWait } from '../common/busy.js';
import { group, select } from '../common/controls.js';
import { element, find } from '../common/dom.js';
import { mountHeader } from '../common/header.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { createRacePanel } from '../common/race-panel.js';
import { keepGpuSession } from '../common/session.js';
import { createFileInput } from './file-input.js';
import { inspect, multiply } from './inspect.js';
import { METHODS, obstacleTo, suggestedMethods } from './methods.js';
import { showPortrait } from './portrait.js';
import { SAMPLES } from './samples.js';
import { showSolution, type System } from './solution.js';

mountHeader('matrix');

let context: Context | undefined;
let system: System;
let ownRhs: Float64Array | undefined;
/** Counts requests for a matrix, so that a slow file does not replace a later choice. */
let requests = 0;

const race = createRacePanel(find('#race'), {
  methods: METHODS,
  course() {
    const [on, { matrix, rhs, exact }] = [context, system];
    if (!on) return undefined;
    return {
      context: on,
      rhs,
      exact,
      createSolver: (options, supervision) => createSparseSolver(on, matrix, { ...options, ...supervision }),
    };
  },
  onRuns: (runs) => showSolution(runs, system),
});
const sample = select({
  name: 'sample',
  label: 'Or try a sample',
  choices: Object.fromEntries(Object.entries(SAMPLES).map(([name, { label }]) => [name, label])),
  placeholder: 'Choose a sample…',
  value: 'network',
  onChange: useSample,
});
const rhsChoice = select({
  name: 'rhs',
  label: 'The vector b',
  choices: {
    ones: 'All ones',
    product: 'A times ones, so that x is all ones',
    wave: 'A times a wave, so that x is known',
    file: 'From your file',
  },
  value: 'ones',
  onChange: () => useSystem(system.name, system.matrix),
});
const rhsName = element('p', { class: 'hint' });
find('#controls').append(
  group('Matrix', createFileInput(openFiles), sample),
  group('Right-hand side', rhsChoice, rhsName),
);
const ownRhsOption = find('option[value=file]');

function useSystem(name: string, matrix: CsrMatrix) {
  const { rows, columns } = matrix;
  const madeFrom = (entry: (share: number) => number) => {
    const x = Float64Array.from({ length: columns }, (_, i) => entry(i / columns));
    // A wide matrix takes many x to this b, and LSQR's is the one of least norm.
    return { rhs: multiply(matrix, x), exact: rows >= columns ? x : undefined };
  };
  const rightHandSides = {
    ones: () => ({ rhs: new Float64Array(rows).fill(1) }),
    product: () => madeFrom(() => 1),
    wave: () => madeFrom((share) => 1 + Math.sin(6 * Math.PI * share) / 2),
    file: () => ({ rhs: ownRhs! }),
  };
  system = { name, matrix, ...rightHandSides[rhsChoice.value]() };
  race.reset();
  showSolution([], system);
}

/** `fileName` is absent for the b of a sample. */
function offerRhs(rhs?: Float64Array, fileName?: string) {
  ownRhs = rhs;
  rhsName.textContent = fileName
    ? `Your file is ${fileName}.`
    : 'For your own b, drop a file of one column, with the matrix or after it.';
  if (!rhs) return ownRhsOption.remove();
  ownRhsOption.textContent = fileName ? 'From your file' : "The sample's own";
  find('select[name=rhs]').append(ownRhsOption);
  rhsChoice.value = 'file';
}

function useMatrix(name: string, matrix: CsrMatrix, rhs?: Float64Array) {
  const facts = inspect(matrix);
  showPortrait(name, matrix, facts);
  const aim = matrix.rows > matrix.columns ? 'the x that fits b best' : 'the least of the many x that fit b best';
  if (facts.square) clearNotice('shape');
  else showNotice('shape', `This matrix is not square, so the race looks for ${aim}.`);
  race.suggest(suggestedMethods(facts), (method) => obstacleTo(method, facts));
  offerRhs(rhs);
  useSystem(name, matrix);
}

function useSample(name: string) {
  const { label, generate, rhs } = SAMPLES[name];
  requests++;
  clearNotice('file');
  useMatrix(label, generate(), rhs?.());
}

function useRhs(name: string, column: CsrMatrix) {
  const { rows } = system.matrix;
  if (column.rows !== rows)
    throw new Error(`${name}: as b it needs ${rows} rows, like the matrix, but has ${column.rows}.`);
  // A coordinate file leaves its zeros out, and the product with [1] puts them back.
  offerRhs(multiply(column, [1]), name);
  useSystem(system.name, system.matrix);
}

async function readFile(file: File) {
  const matrix = await readMatrixMarket(file).catch(({ message }: Error) => {
    throw new Error(`${file.name}: ${message}`);
  });
  return { name: file.name, matrix };
}

async function openFiles(files: File[]) {
  if (files.length === 0) return;
  const request = ++requests;
  showNotice('file', `Reading ${files.map(({ name }) => name).join(' and ')}…`);
  const endWait = beginWait();
  try {
    const read = await Promise.all(files.map(readFile));
    if (request !== requests) return;
    const columns = read.filter(({ matrix }) => matrix.columns === 1 && matrix.rows > 1);
    const matrices = read.filter((file) => !columns.includes(file));
    if (matrices.length > 1 || columns.length > 1)
      throw new Error('Choose one matrix, and at most one right-hand side.');
    for (const { name, matrix } of matrices) {
      sample.value = '';
      useMatrix(name, matrix);
    }
    for (const { name, matrix } of columns) useRhs(name, matrix);
    clearNotice('file');
  } catch (error) {
    if (request !== requests) return;
    showNotice('file', (error as Error).message, 'error');
    find('#notices').scrollIntoView({ block: 'nearest' });
  } finally {
    endWait();
  }
}

useSample(sample.value);
// This resolves only when there is no device to be had. The same methods then run on the CPU.
void keepGpuSession((gpu) => {
  context = gpu.context;
  gpu.signal.addEventListener('abort', () => {
    context = undefined;
    race.stop();
  });
}).then(async () => {
  context = await createContext({ backend: 'cpu' });
  showNotice('cpu', 'Until then, the race runs on the CPU.');
});
