// @ts-check

/** @typedef {import('./page/main.js').Outcome} Outcome */
/** @typedef {import('./flags.js').Job} Job */

const HISTORY_ROWS = 20;

const ENDINGS = {
  converged: 'converged',
  'precision-limit': "reached the precision's limit before the tolerance",
  'max-iterations': 'stopped at the iteration limit',
  diverged: 'diverged',
  breakdown: 'broke down',
};

/** JSON has no infinity, so an overflow arrives as null. @param {number | null} value */
const scientific = (value) => value?.toExponential(2) ?? 'overflow';

/** @param {number} ms */
const duration = (ms) => (ms < 9995 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`);

/** @param {number} count @param {string} one */
const counted = (count, one, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

/** @param {string} label @param {string[]} lines */
export const section = (label, ...lines) => lines.map((line, i) => (i ? '' : label).padEnd(11) + line);

/** @param {Outcome['adapter']} adapter */
function adapterLine(adapter) {
  if (!adapter) return 'none: WebGPU has no f64, so this ran on the CPU';
  const name = adapter.description || `${adapter.vendor} ${adapter.architecture}`.trim() || 'unnamed';
  return `${name} (${adapter.software ? "software: the times are not a GPU's" : 'hardware'})`;
}

/** The residuals, thinned to about twenty rows, with the mean factor a step. @param {number[]} residuals @param {string} step */
function history(residuals, step) {
  const last = residuals.length - 1;
  const roughStride = Math.max(1, last / HISTORY_ROWS);
  const decade = 10 ** Math.floor(Math.log10(roughStride));
  const stride = decade * ([1, 2, 5].find((multiple) => multiple * decade >= roughStride) ?? 10);
  const shown = [...residuals.keys()].filter((i) => i % stride === 0 || i === last);
  const rows = shown.map((i, row) => {
    const factor = (residuals[i] / residuals[shown[row - 1]]) ** (1 / (i - shown[row - 1]));
    const relative = residuals[0] ? residuals[i] / residuals[0] : 0;
    return [
      `${i}`,
      scientific(residuals[i]),
      scientific(relative),
      Number.isFinite(factor) ? factor.toPrecision(4) : '',
    ];
  });
  return [[step, 'residual', 'relative', 'factor'], ...rows].map((row) =>
    row
      .map((cell, column) => cell.padStart(column ? 12 : 9))
      .join('')
      .trimEnd(),
  );
}

/** Each is max|u − u*| / max|u*|. @param {Outcome} outcome */
function errorLines({ errors, verification, errorEstimate }) {
  const measured = { ...errors, ...(verification && { 'an f64 solve on the CPU': verification.error }) };
  return [
    ...Object.entries(measured).map(([truth, error]) => `${scientific(error)} against ${truth}`),
    Number.isFinite(errorEstimate)
      ? `${scientific(errorEstimate)} by the solver's own estimate, which errs on the large side`
      : 'the solver has no estimate of its own',
  ];
}

/** Whether a verification failed by the measured error alone. @param {NonNullable<Outcome['verification']>} verification */
const isBelied = ({ ok, difference, bound }) => !ok && Number.isFinite(difference) && difference <= bound;

/** @param {Outcome} outcome */
function verificationLine({ verification, adapter }) {
  if (!verification) return adapter ? 'left out' : 'nothing to compare: this is the CPU path';
  const { ok, difference, bound } = verification;
  if (isBelied(verification))
    return `FAILED: WebGPU and the CPU agree, but the error is ${scientific(verification.error)}`;
  const verdict = ok ? 'verified' : 'FAILED';
  return `${verdict}: WebGPU and the CPU differ by ${scientific(difference)}, and rounding explains ${scientific(bound)}`;
}

/** @param {Outcome} outcome */
function timeLines({ times: { setUp, iterate, finish }, adapter, verification }) {
  const solving = adapter
    ? [
        `${duration(iterate)} to upload and solve on WebGPU`,
        `${duration(finish)} to read back${verification ? ', solve on the CPU and compare' : ''}`,
      ]
    : [`${duration(iterate + finish)} to solve`];
  return [`${duration(setUp)} to set up`, ...solving];
}

/** @param {Outcome} outcome @param {Job} job */
export function formatReport(outcome, job) {
  const { method, preconditioner = 'none', status, iterations, residuals, work, adapter } = outcome;
  const step = method === 'multigrid' ? 'cycle' : 'iteration';
  const toLimit = status === 'converged' && job.stop.rtol === undefined;
  const methodName = [
    method,
    preconditioner !== 'none' && ` with the ${preconditioner} preconditioner`,
    job.options.ordering !== undefined && ` with the ${job.options.ordering} ordering`,
    job.options.method === 'auto' && ' (chosen by auto)',
  ];
  const counts = [counted(work.dispatches, 'dispatch', 'dispatches'), counted(work.readbacks, 'read-back')];
  return [
    ...section('Adapter', adapterLine(adapter)),
    ...section('Problem', outcome.problem),
    ...section('Method', `${methodName.filter(Boolean).join('')}, in ${job.options.precision}`),
    '',
    ...history(residuals, step),
    '',
    ...section(
      'Result',
      `${ENDINGS[status]}${toLimit ? " to the precision's limit" : ''}, after ${counted(iterations, step)}`,
    ),
    ...section('Error', ...errorLines(outcome)),
    ...section('CPU check', verificationLine(outcome)),
    ...section('Time', ...timeLines(outcome)),
    ...(adapter ? section('Work', `${counts.join(', ')}, ${(work.liveBytes / 1e6).toFixed(1)} MB on the device`) : []),
  ].join('\n');
}

/** Why the command should fail, if it should. A limit that the user set is no failure. @param {Outcome} outcome @param {Job} job */
export function failureOf({ status, verification }, job) {
  if (verification?.ok === false) {
    const cause = isBelied(verification)
      ? 'the error is too large for a converged solve'
      : 'WebGPU and the CPU disagree';
    return `The verification failed: ${cause}.`;
  }
  if (status === 'diverged' || status === 'breakdown') return `The solve ${ENDINGS[status]}. Try another --method.`;
  if (status === 'max-iterations' && job.stop.maxIterations === undefined) {
    return 'The solve did not converge. Raise --max-iterations, or try another --method.';
  }
  return undefined;
}
