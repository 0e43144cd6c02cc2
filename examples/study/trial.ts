// One solve from array to array on each backend, with the time of each phase.
import type { Precision, SolveReport, Solver } from 'gridsolve';
import { DeviceClock } from './device-clock.js';
import { Transfers } from './transfers.js';

export const PHASES = ['setup', 'upload', 'solve', 'readBack', 'total', 'device'] as const;
export type Phase = (typeof PHASES)[number];
export type PhaseTimes = Partial<Record<Phase, number>>;

interface Answer {
  ms: PhaseTimes;
  solution: ArrayLike<number>;
}

export interface Trial {
  solve(signal?: AbortSignal): Promise<Answer & { report: SolveReport }>;
  /** The same iterations in one submit, by the device's own clock. Absent without timestamp queries. */
  replay?(iterations: number): Promise<Answer>;
  destroy?(): void;
}

export async function timed<T>(action: () => Promise<T>): Promise<[number, T]> {
  const start = performance.now();
  const result = await action();
  return [performance.now() - start, result];
}

// High enough that the time limit ends a slow method, not the library's own cap.
const maxIterations = 10_000_000;

export function cpuTrial(solver: Solver, rhs: Float32Array | Float64Array): Trial {
  return {
    async solve(signal) {
      const [solve, report] = await timed(() => solver.solve(rhs, { maxIterations, signal }));
      return { ms: { solve, total: solve }, solution: report.solution, report };
    },
  };
}

export function gpuTrial(
  solver: Solver,
  rhs: Float32Array | Float64Array,
  device: GPUDevice,
  precision: Precision,
): Trial {
  const buffers = new Transfers(device, rhs.length, precision);
  const clock = device.features.has('timestamp-query') ? new DeviceClock(device, buffers.solution) : undefined;
  return {
    async solve(signal) {
      await buffers.clearSolution();
      const options = { output: buffers.solution, maxIterations, signal };
      const [upload] = await timed(() => buffers.upload(rhs));
      const [solve, report] = await timed(async () => {
        const report = await solver.solve(buffers.rhs, options);
        await device.queue.onSubmittedWorkDone();
        return report;
      });
      const [readBack, solution] = await timed(() => buffers.readBack());
      return { ms: { upload, solve, readBack, total: upload + solve + readBack }, solution, report };
    },
    replay:
      clock &&
      (async (iterations) => {
        await buffers.clearSolution();
        const options = { rhs: buffers.rhs, solution: buffers.solution, iterations };
        const ms = await clock.time((encoder) => solver.encode(encoder, options));
        return { ms: { device: ms }, solution: await buffers.readBack() };
      }),
    destroy() {
      buffers.destroy();
      clock?.destroy();
    },
  };
}
