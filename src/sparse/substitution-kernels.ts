import runLevels from '../../shaders/sparse/run-levels.wgsl';
import runTasks from '../../shaders/sparse/run-tasks.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { NO_ROW } from './level-schedule.js';

type Name = 'offsets' | 'columns' | 'values' | 'input' | 'results' | 'output' | 'levels';
type Params = { firstTask: number; endTask: number; ACCUMULATE: boolean };

const cpu = perPrecision(
  ({ add, mul }) =>
    ({ offsets, columns, values, input, results, output }: Buffers<Name>, params: Params) => {
      for (let task = params.firstTask; task < params.endTask; task++) {
        const head = offsets[task];
        const row = columns[head];
        let sum = row === NO_ROW ? 0 : mul(values[head], input[row]);
        for (let at = head + 1; at < offsets[task + 1]; at++) sum = add(sum, mul(values[at], results[columns[at]]));
        results[task] = sum;
        if (row !== NO_ROW) output[row] = params.ACCUMULATE ? add(output[row], sum) : sum;
      }
    },
);
export const runTasksKernel = defineKernel({ shader: runTasks, cpu, bytesPerThread: 32 });
export const runLevelsKernel = defineKernel({ shader: runLevels, cpu });
