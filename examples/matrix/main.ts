import {
  createContext,
  createSparseSolver,
  readMatrixMarket,
  type Context,
  type CsrMatrix,
  type SparseOptions,
} from 'gridsolve';
import { beginWait } from '../common/busy.js';
import { group, select } from '../common/controls.js';
import { element, find } from '../common/dom.js';
import { mountHeader } from '../common/header.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { createRacePanel } from '../common/race-panel.js';
import { keepGpuSession } from '../common/session.js';
import { createFileInput } from './file-input.js';
import { inspect, multiply } from './inspect.js';
import { showPortrait } from './portrait.js';
import { SAMPLES } from './samples.js';
import { showSolution, type System } from './solution.js';

const METHODS: Record<string, SparseOptions> = {
  Auto: {},
  CG: { method: 'cg', preconditioner: 'none' },
  'CG + Jacobi': { method: 'cg', preconditioner: 'jacobi' },
  'CG + IC': { method: 'cg', preconditioner: 'ic' },
  BiCG: { method: 'bicg', preconditioner: 'none' },
  BiCGSTAB: { method: 'bicgstab', preconditioner: 'none' },
  GMRES: { method: 'gmres', preconditioner: 'none' },
  'GMRES + ILU': { method: 'gmres', preconditioner: 'ilu' },
  'Gauss-Seidel': { method: 'gauss-seidel' },
  Jacobi: { method: 'jacobi' },
};
const FOR_SYMMETRIC = ['Auto', 'CG', 'CG + Jacobi', 'CG + IC', 'BiCGSTAB', 'Jacobi'];
const FOR_ANY = ['Auto', 'BiCG', 'BiCGSTAB', 'GMRES', 'GMRES + ILU', 'Jacobi'];

mountHeader('matrix');

let context: Context | undefined;
let system: System;
let ownRhs: Float64Array | undefined;
/** Counts requests for a matrix, so that a slow file does not replace a later choice. */
let requests = 0;

const race = createRacePanel(find('#race'), {
  methods: METHODS,
  course() {
    const [on, { matrix, rhs }] = [context, system];
    return on && { context: on, rhs, createSolver: (options) => createSparseSolver(on, matrix, options) };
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
  choices: { ones: 'All ones', product: 'A times ones, so that x is all ones', file: 'From your file' },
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
  const rightHandSides = {
    ones: () => new Float64Array(matrix.rows).fill(1),
    product: () => multiply(matrix, new Float64Array(matrix.columns).fill(1)),
    file: () => ownRhs!,
  };
  system = { name, matrix, rhs: rightHandSides[rhsChoice.value]() };
  race.reset(matrix.rows === matrix.columns ? undefined : 'The race needs a square matrix.');
  showSolution([], system);
}

function offerRhs(rhs?: Float64Array, name?: string) {
  ownRhs = rhs;
  rhsName.textContent = name
    ? `Your file is ${name}.`
    : 'For your own b, drop a file of one column, with the matrix or after it.';
  if (!rhs) return ownRhsOption.remove();
  find('select[name=rhs]').append(ownRhsOption);
  rhsChoice.value = 'file';
}

function useMatrix(name: string, matrix: CsrMatrix) {
  const facts = inspect(matrix);
  showPortrait(name, matrix, facts);
  if (matrix.rows === matrix.columns) clearNotice('shape');
  else showNotice('shape', 'This matrix is not square, so it can be shown but not solved.', 'warning');
  race.suggest(facts.symmetric ? FOR_SYMMETRIC : FOR_ANY);
  offerRhs();
  useSystem(name, matrix);
}

function useSample(name: string) {
  const { label, generate } = SAMPLES[name as keyof typeof SAMPLES];
  requests++;
  clearNotice('file');
  useMatrix(label, generate());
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
