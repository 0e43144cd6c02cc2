// The hunt's cases: a seed gives a problem, and a way to solve it.
import { createDraw, drawWave, pointsOf } from './draw.js';
import { exactSolution, largest } from './oracle.js';
import { drawProblem } from './random-problem.js';

const RELAXATIONS = ['jacobi', 'gauss-seidel', 'sor', 'ssor'].map((method) => ({ method }));
const cg = (preconditioner) => ({ method: 'cg', preconditioner });
const SLOW = [...RELAXATIONS, ...['none', 'jacobi', 'ssor', 'chebyshev', 'fft'].map(cg)];
const FAST = [{ method: 'multigrid' }, cg('multigrid'), cg('amg')];
const SLOW_POINTS = 300;
const SLOW_ITERATIONS = 4000;

function drawMultigrid(draw) {
  const multigrid = { cycle: draw.pick(['V', 'W', 'F', 'full']) };
  if (draw.chance(0.3)) multigrid.smoother = 'jacobi';
  if (draw.chance(0.5)) {
    multigrid.preSmooth = draw.whole(0, 3);
    multigrid.postSmooth = draw.whole(multigrid.preSmooth ? 0 : 1, 3);
  }
  if (draw.chance(0.2)) multigrid.omega = draw.pick([0.6, 0.8, 1]);
  if (draw.chance(0.15)) multigrid.levels = draw.whole(2, 3);
  return multigrid;
}

function drawOptions(draw, pace, { size }, family) {
  const direct = family === 'general' ? [] : [{ method: 'fft' }, cg('fft')];
  if (family === 'plain' && size.length === 2 && size.every((n) => Number.isInteger(Math.log2(n - 1)))) {
    direct.push({ method: 'buneman' }, { method: 'buneman' });
  }
  const choices = { auto: [{ method: 'auto' }], fast: [...FAST, ...direct], slow: SLOW }[pace];
  const options = { ...draw.pick(choices), precision: draw.pick(['f32', 'f32', 'df64', 'f64']) };
  const cycles = options.method === 'multigrid' || options.preconditioner === 'multigrid';
  if (draw.chance(cycles ? 0.35 : pace === 'auto' ? 0.04 : 0)) options.multigrid = drawMultigrid(draw);
  if (options.method.endsWith('sor') && draw.chance(0.3)) options.omega = draw.pick([0.8, 1.3, 1.8]);
  return options;
}

function drawStop(draw, pace) {
  const bound = pace === 'slow' ? { maxIterations: SLOW_ITERATIONS } : {};
  if (draw.chance(0.76)) return bound;
  return draw.pick([
    { ...bound, rtol: draw.pick([1e-2, 1e-3, 1e-4, 1e-5, 1e-6]) },
    { ...bound, rtol: draw.pick([1e-7, 1e-8, 1e-10, 1e-12]) },
    { maxIterations: draw.whole(1, 8) },
    { rtol: 0, maxIterations: draw.whole(1, 30) },
  ]);
}

/** Each maker takes (draw, size, exact, its peak), and gives a function of a point and its index. */
const GUESSES = {
  exact: (draw, size, exact) => (_, i) => exact[i],
  rounded: (draw, size, exact) => (_, i) => Math.fround(exact[i]),
  'slightly off'(draw, size, exact, peak) {
    const off = peak * draw.logUniform(1e-10, 1e-2);
    const shape = draw.pick([() => 1, () => draw.between(-1, 1), drawWave(draw, size)]);
    return (at, i) => exact[i] + off * shape(at);
  },
  smooth(draw, size, exact, peak) {
    const wave = drawWave(draw, size);
    return (at) => peak * wave(at);
  },
  'random and large'(draw, size, exact, peak) {
    const reach = peak * draw.logUniform(1, 1e6);
    return () => reach * draw.between(-1, 1);
  },
};

const listed = (object) =>
  Object.entries(object).map(([key, value]) => `${key} ${typeof value === 'object' ? `(${listed(value)})` : value}`);

/**
 * The case of a seed, on about `points` points at most. `facts` has its `contrast`, `aspect` and least `alpha`, and
 * whether it is `mild`.
 */
export function huntCase(seed, { points = 1500 } = {}) {
  const draw = createDraw(seed);
  const mild = draw.chance(1 / 3);
  const pace = draw.chance(0.5) ? 'auto' : draw.chance(0.62) ? 'fast' : 'slow';
  const most = pace === 'slow' ? Math.min(points, SLOW_POINTS) : points;
  const { problem, rhs, words, facts } = drawProblem(draw, { points: most, mild });
  const options = drawOptions(draw, pace, problem.grid, facts.family);
  const solveOptions = drawStop(draw, pace);
  const { method, preconditioner, precision, ...rest } = options;
  words.push([method, preconditioner, precision].filter(Boolean).join(' '), ...listed({ ...rest, ...solveOptions }));

  if (draw.chance(0.3)) {
    const exact = exactSolution(problem, rhs);
    const [name, guessAt] = draw.from(GUESSES, draw, problem.grid.size, exact, largest(exact) || 1);
    solveOptions.initial = Float64Array.from(pointsOf(problem.grid.size), guessAt);
    words.push(`guess ${name}`);
  }
  return { problem, rhs, options, solveOptions, facts, description: words.join(', ') };
}
