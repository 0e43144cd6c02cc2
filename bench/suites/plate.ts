// A new load on a prepared plate, as a frame loop applies it, and what preparing the plate costs.
import { createContext, createPlateSolver, pointLoads } from 'gridsolve';
import type { Suite } from '../harness.js';
import { relativeError } from '../../test/support/numbers.js';

const suite: Suite = async (bench) => {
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
