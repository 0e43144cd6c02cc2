// Runs a case, and holds its answers to what the library promises.
import { createPoissonSolver, GridsolveError } from 'gridsolve';
import { relativeError } from '../support/numbers.js';
import { encodeOnce, roundForBuffer } from './encode-once.js';
import { analyse, largest } from './oracle.js';

export const ERROR_LIMITS = { f32: 1e-5, df64: 1e-11, f64: 1e-11 };
/** A residual this many times its tolerance is no matter of how it was rounded. */
const CLEAR_MISS = 2;

/** 'auto' must converge on such a problem, unless the last bit of df64 data moves the answer beyond the limit. */
const mustConverge = ({ contrast = 1, aspect = 1, alpha = Infinity }, truth, limit) =>
  contrast <= 1e9 && aspect <= 1000 && alpha >= 1e-6 && 2 ** -48 * truth.sensitivity() <= limit;

/** The names of the promises that a result breaks. The comparisons are written so that NaN breaks them. */
function brokenBy({ status, solution, errorEstimate }, error, truth, { options, solveOptions, facts = {} }) {
  const { rtol, atol, maxIterations } = solveOptions;
  const limit = ERROR_LIMITS[options.precision];
  const converged = status === 'converged';
  const noTolerance = rtol === undefined && atol === undefined;
  const automatic = (options.method ?? 'auto') === 'auto' && !options.multigrid && maxIterations === undefined;
  const missesTolerance = () => {
    const tolerance = Math.max((rtol ?? 0) * truth.residualNorm(new Float64Array(solution.length)), atol ?? 0);
    return !(truth.residualNorm(solution) <= CLEAR_MISS * tolerance);
  };
  const verdicts = {
    'wrong-answer': converged && noTolerance && !(error <= limit),
    'estimate-too-low': !(error <= limit) && !(error <= 10 * errorEstimate),
    'estimate-too-high': converged && noTolerance && !(errorEstimate <= limit),
    'gave-up': !converged && noTolerance && automatic && mustConverge(facts, truth, limit),
    'missed-tolerance': converged && (rtol > 0 || atol > 0) && missesTolerance(),
  };
  return Object.keys(verdicts).filter((kind) => verdicts[kind]);
}

/** A solution that does not fit its format may be refused (docs/limits.md). */
function isFairRefusal(thrown, truth, precision) {
  const peak = largest(truth.solution);
  const fits = precision !== 'f32' || peak === 0 || (peak >= 1.2e-38 && peak <= 3e38);
  return !fits && thrown instanceof GridsolveError;
}

async function attempt(call, run, truth, task) {
  try {
    const result = await run();
    const { status, iterations, errorEstimate } = result;
    const method = [result.method, result.preconditioner].filter(Boolean).join('+');
    const error = relativeError(result.solution, truth.solution);
    return { call, status, method, iterations, error, errorEstimate, broken: brokenBy(result, error, truth, task) };
  } catch (thrown) {
    const fair = isFairRefusal(thrown, truth, task.options.precision);
    return { call, status: fair ? 'refused' : 'threw', message: String(thrown), broken: fair ? [] : ['threw'] };
  }
}

const encodesByDefault = ({ method = 'auto', preconditioner }) =>
  ['auto', 'multigrid', 'fft', 'buneman'].includes(method) || ['multigrid', 'amg'].includes(preconditioner);

/**
 * The outcome of the case's `solve` and, on WebGPU, of its default `encode`, each with the promises that it has `broken`.
 * WebGPU runs an f64 case in df64, and encodes only where `rhs` and any guess are arrays.
 */
export async function runCase(context, { problem, rhs, options = {}, solveOptions = {}, facts }) {
  const onGpu = context.backend === 'webgpu';
  const precision = onGpu && options.precision === 'f64' ? 'df64' : (options.precision ?? 'f32');
  const task = { options: { ...options, precision }, solveOptions, facts };
  const truth = analyse(problem, rhs);
  let solver;
  const solve = async () => {
    solver = await createPoissonSolver(context, problem, task.options);
    return solver.solve(rhs, solveOptions);
  };
  try {
    const outcomes = [await attempt('solve', solve, truth, task)];
    const { initial } = solveOptions;
    if (onGpu && solver && encodesByDefault(options) && [rhs, initial ?? rhs].every(ArrayBuffer.isView)) {
      const rounded = roundForBuffer(rhs, precision);
      const encode = () => encodeOnce(context.device, solver, { rhs: rounded, initial, precision });
      outcomes.push(await attempt('encode', encode, analyse(problem, rounded), { ...task, solveOptions: {} }));
    }
    return outcomes.map((outcome) => ({ ...outcome, precision }));
  } finally {
    solver?.destroy();
  }
}

export function describeOutcome({ call, status, method, iterations, error, errorEstimate, message, broken }) {
  const verdict = `${broken.join(' + ') || 'ok'}: ${call}`;
  if (message) return `${verdict} ${status} ${message}`;
  const figures = `error ${error.toExponential(1)}, estimate ${errorEstimate?.toExponential(1)}`;
  return `${verdict} ${status}${method && ` by ${method}`} in ${iterations}, ${figures}`;
}

/** A line for each call that broke a promise; none if all is well. */
export const judge = async (context, testCase) =>
  (await runCase(context, testCase)).filter(({ broken }) => broken.length > 0).map(describeOutcome);
