import type { Backend } from '../../backend/backend.js';
import { shareOf } from '../../backend/tuning.js';

/** The parameters of shaders/fft/real/batch.wgsl. */
export function batchParams({ tuning }: Backend, columns: number, lines: number) {
  const rows = shareOf(tuning, columns * lines, tuning.rows);
  return { threads: columns * Math.ceil(lines / rows), columns, rows, lines };
}

export type BatchParams = ReturnType<typeof batchParams>;
