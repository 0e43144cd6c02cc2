// The report that a person reads.
import type { Outcome } from '../engine.js';
import type { SolverSettings, SolveSettings } from '../problem/types.js';
import { isBelied } from './failure.js';

const HISTORY_ROWS = 20;

const ENDINGS = {
  converged: 'converged',
  'precision-limit': "reached the precision's limit before the tolerance",
  'max-iterations': 'stopped at the iteration limit',
  diverged: 'diverged',
  breakdown: 'broke down',
};

const scientific = (value: number) => (Number.isFinite(value) ? value.toExponential(2) : 'overflow');
const figure = (value: number) => (Number.isFinite(value) ? String(Number(value.toPrecision(6))) : 'overflow');
const duration = (ms: number) => (ms < 9995 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`);
const counted = (count: number, one: string, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** A name from a file must not steer the terminal, nor break a line. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, '�');

export const section = (label: string, ...lines: string[]) =>
  lines.map((line, n) => (n ? '' : label).padEnd(11) + line);

function placeLines({ backend, adapter, place }: Outcome): string[] {
  if (backend === 'petsc') return section('Engine', `PETSc${place ? `, ${place}` : ''}`);
  if (!adapter) return section('Adapter', `none, so this ran on the CPU${place ? `: ${place}` : ''}`);
  const name = adapter.description || `${adapter.vendor} ${adapter.architecture}`.trim() || 'unnamed';
  return section('Adapter', `${name} (${adapter.software ? "software: the times are not a GPU's" : 'hardware'})`);
}

function methodLine({ method, preconditioner = 'none', precision, backend }: Outcome, asked: SolverSettings): string {
  const isOurs = backend !== 'petsc';
  const parts = [
    method,
    preconditioner !== 'none' && ` with the ${preconditioner} preconditioner`,
    isOurs && asked.ordering !== undefined && ` with the ${asked.ordering} ordering`,
    isOurs && (asked.method ?? 'auto') === 'auto' && ' (chosen by auto)',
  ];
  return `${parts.filter(Boolean).join('')}, in ${precision}`;
}

/** The residuals, thinned to about twenty rows, with the mean factor a step. */
function history(residuals: number[], step: string): string[] {
  const last = residuals.length - 1;
  const roughStride = Math.max(1, last / HISTORY_ROWS);
  const decade = 10 ** Math.floor(Math.log10(roughStride));
  const stride = decade * ([1, 2, 5].find((multiple) => multiple * decade >= roughStride) ?? 10);
  const shown = [...residuals.keys()].filter((n) => n % stride === 0 || n === last);
  const rows = shown.map((n, row) => {
    const factor = (residuals[n] / residuals[shown[row - 1]]) ** (1 / (n - shown[row - 1]));
    const relative = residuals[0] ? residuals[n] / residuals[0] : 0;
    return [
      `${n}`,
      scientific(residuals[n]),
      scientific(relative),
      Number.isFinite(factor) ? factor.toPrecision(4) : '',
    ];
  });
  const align = (cell: string, column: number) => cell.padStart(column ? 12 : 9);
  return [[step, 'residual', 'relative', 'factor'], ...rows].map((row) => row.map(align).join('').trimEnd());
}

function valueLines({ range, quantities = {}, rhsShift }: Outcome): string[] {
  return [
    ...(range ? [`from ${figure(range[0])} to ${figure(range[1])}`] : []),
    ...Object.entries(quantities).map(([name, value]) => `${name}: ${figure(value)}`),
    ...(rhsShift ? [`${figure(rhsShift)} was taken from rhs where nothing holds u, or no solution would exist`] : []),
  ];
}

/** Each is max|u − u*| / max|u*|. */
function errorLines({ errors, verification, errorEstimate, backend }: Outcome): string[] {
  const verified = verification && backend !== 'petsc' && { 'an f64 solve on the CPU': verification.error };
  return [
    ...Object.entries({ ...errors, ...verified }).map(([truth, error]) => `${scientific(error)} against ${truth}`),
    Number.isFinite(errorEstimate)
      ? `${scientific(errorEstimate)} by the solver's own estimate, which errs on the large side`
      : 'the solver has no estimate of its own',
  ];
}

function verificationLines({ verification, backend }: Outcome): string[] {
  if (!verification) return [];
  const { ok, difference, bound, error } = verification;
  const verdict = ok ? 'verified' : 'FAILED';
  if (backend !== 'webgpu') return [`${verdict}: the error is ${scientific(error)}`];
  if (isBelied(verification)) return [`FAILED: WebGPU and the CPU agree, but the error is ${scientific(error)}`];
  return [
    `${verdict}: WebGPU and the CPU differ by ${scientific(difference)}, and rounding explains ${scientific(bound)}`,
  ];
}

function timeLines({ times: { setUp, iterate, finish }, backend, verification }: Outcome): string[] {
  const rest = `${duration(finish)} to read back${verification ? ', solve on the CPU and compare' : ''}`;
  const solving = {
    webgpu: [`${duration(iterate)} to upload and solve on WebGPU`, rest],
    petsc: [`${duration(iterate)} to solve`, rest],
    cpu: [`${duration(iterate + finish)} to solve${verification ? ' and verify' : ''}`],
  };
  return [`${duration(setUp)} to set up`, ...solving[backend]];
}

function workLines({ work }: Outcome): string[] {
  if (!work) return [];
  const counts = [counted(work.dispatches, 'dispatch', 'dispatches'), counted(work.readbacks, 'read-back')];
  return [`${counts.join(', ')}, ${(work.liveBytes / 1e6).toFixed(1)} MB on the device`];
}

export function formatReport(
  outcome: Outcome,
  asked: { solver: SolverSettings; solve: SolveSettings },
  written: string[],
): string {
  const { method, status, iterations, residuals, backend } = outcome;
  const step = method === 'multigrid' ? 'cycle' : 'iteration';
  const toLimit = status === 'converged' && backend !== 'petsc' && (asked.solve.rtol ?? asked.solve.atol) === undefined;
  const ending = `${ENDINGS[status]}${toLimit ? " to the precision's limit" : ''}, after ${counted(iterations, step)}`;
  const lines = [
    ...placeLines(outcome),
    ...section('Problem', outcome.problem),
    ...section('Method', methodLine(outcome, asked.solver)),
    '',
    ...history(residuals, step),
    '',
    ...section('Result', ending),
    ...section('Values', ...valueLines(outcome)),
    ...section('Error', ...errorLines(outcome)),
    ...section('CPU check', ...verificationLines(outcome)),
    ...section('Time', ...timeLines(outcome)),
    ...section('Work', ...workLines(outcome)),
    ...section('Written', ...written),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
