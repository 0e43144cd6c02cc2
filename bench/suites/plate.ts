// A new load on a prepared plate, as a frame loop applies it, and what preparing the plate costs.
// scripts/bench/superlu.js sets the first time against SciPy's.
import { createContext, createPlateSolver, findModes, pointLoads } from 'gridsolve';
import type { Bench, Suite } from '../harness.js';
import { relativeError } from '../../test/support/numbers.js';

const CANTILEVER = { xMin: 'clamped', xMax: 'free', yMin: 'free', yMax: 'free' } as const;

async function cantilever(bench: Bench): Promise<void> {
  const n = bench.smoke ? 17 : 257;
  const problem = { grid: { size: [n, n] }, edges: CANTILEVER, rigidity: 1 };
  const start = performance.now();
  const plate = await createPlateSolver(bench.context, problem);
  const ms = performance.now() - start;
  bench.report({ name: `cantilever, set-up at ${n}²`, value: ms / 1000, unit: 's', ms });

  const cpu = await createContext({ backend: 'cpu' });
  const exact = (await (await createPlateSolver(cpu, problem, { precision: 'f64' })).solve(1)).solution;
  cpu.destroy();
  const solved = relativeError((await plate.solve(1)).solution, exact);
  bench.report({ name: 'cantilever, a default f32 solve', value: solved, unit: 'error', atMost: 1e-5 });
  const [rhs, solution] = [bench.buffer(new Float32Array(n * n).fill(1)), bench.buffer(n * n)];
  const timing = await bench.timeEncoded((encoder) => plate.encode(encoder, { rhs, solution, iterations: 1 }), 3);
  const error = relativeError(await bench.read(solution), exact);
  const name = 'cantilever, a new load in one iteration';
  bench.report({ name, ...timing, value: timing.dispatches, unit: 'dispatches', atMost: 120, error });
  bench.report({ name, value: error, unit: 'error', atMost: 1e-2 });

  let moves = 0;
  const moving = await bench.time(() => plate.update({ supports: [{ x: 0.9 - 0.01 * moves++, y: 0.31 }] }), 5);
  bench.report({
    name: 'cantilever, moving a column',
    ...moving,
    value: moving.ms / ms,
    unit: '× set-up',
    atMost: 0.05,
  });
  plate.destroy();
}

/** Ω in ∇⁴w = Ω²·w on the unit square at ν = 0.3, by Ritz's method, without the rigid motions. */
const FREQUENCIES = [
  { name: 'cantilever', edges: CANTILEVER, rigid: 0, exact: [3.471, 8.506, 21.284, 27.199, 30.954] },
  { name: 'free plate', edges: 'free', rigid: 3, exact: [13.4682, 19.59614, 24.2702, 34.80089, 34.80089] },
  { name: 'clamped plate', edges: 'clamped', rigid: 0, exact: [35.98519, 73.39385, 73.39385, 108.2165, 131.58077] },
] as const;

async function frequencies(bench: Bench): Promise<void> {
  const n = bench.smoke ? 9 : 129;
  for (const { name, edges, rigid, exact } of FREQUENCIES) {
    const problem = { grid: { size: [n, n] }, edges, rigidity: 1 };
    const { values } = await findModes(bench.context, problem, { count: rigid + exact.length });
    const value = 100 * Math.max(...exact.map((omega, k) => Math.abs(Math.sqrt(values[rigid + k]) / omega - 1)));
    bench.report({ name: `${name}, the worst of five frequencies at ${n}²`, value, unit: '%', atMost: 0.2 });
  }
}

const suite: Suite = async (bench) => {
  await cantilever(bench);
  await frequencies(bench);
  const n = bench.smoke ? 33 : 513;
  const grid = { size: [n, n] };
  const load = pointLoads(grid, [{ x: 0.37, y: 0.58, force: 1 }]);
  const rhs = bench.buffer(new Float32Array(load));
  const solution = bench.buffer(n * n);
  const cpu = await createContext({ backend: 'cpu' });
  const times: number[] = [];
  for (const edges of ['simply-supported', 'clamped'] as const) {
    const problem = { grid, edges, rigidity: 1 };
    const exact = (await (await createPlateSolver(cpu, problem, { precision: 'f64' })).solve(load)).solution;
    const plate = await createPlateSolver(bench.context, problem);
    const triad = await bench.triad(n * n);
    const timing = await bench.timeEncoded((encoder) => plate.encode(encoder, { rhs, solution }));
    const error = relativeError(await bench.read(solution), exact);
    const name = `plate, ${edges}, a new load at ${n}²`;
    bench.report({
      name,
      ...timing,
      error,
      value: timing.ms / triad,
      unit: 'triads',
      ...(!times[0] && { atMost: 70 }),
    });
    times.push(timing.ms);
    plate.destroy();
  }
  cpu.destroy();
  bench.report({ name: 'plate, clamped', value: times[1] / times[0], unit: '× simply supported', atMost: 4 });

  const large = 2 * n - 1;
  const problem = { grid: { size: [large, large] }, edges: 'clamped' as const, rigidity: 1 };
  const setUp = await bench.time(async () => (await createPlateSolver(bench.context, problem)).destroy(), 3);
  const value = setUp.ms / (await bench.triad(large * large));
  bench.report({ name: `plate, clamped, set-up at ${large}²`, ...setUp, value, unit: 'triads' });
};

export default suite;
