import type { Context } from 'gridsolve';
import type { Reply } from './cpu-worker.js';
import CpuWorker from './cpu-worker.js?worker&inline';
import { measure, type Effort, type Measurement } from './measure.js';
import { planCases, type Case, type Settings } from './settings.js';

export interface Study {
  /** ISO 8601. */
  date: string;
  /** Null without WebGPU. */
  adapter: (NonNullable<Context['adapter']> & { timestampQueries: boolean }) | null;
  userAgent: string;
  settings: Settings;
  /** False until every case is done, and so for a study that was cancelled. */
  complete: boolean;
  measurements: Measurement[];
}

export function newStudy(settings: Settings, gpu?: Context): Study {
  const timestampQueries = Boolean(gpu?.device?.features.has('timestamp-query'));
  const adapter = gpu?.adapter ? { ...gpu.adapter, timestampQueries } : null;
  const { userAgent } = navigator;
  return { date: new Date().toISOString(), adapter, userAgent, settings, complete: false, measurements: [] };
}

function measureInWorker(worker: Worker, subject: Case, effort: Effort, signal?: AbortSignal) {
  return new Promise<Measurement>((resolve, reject) => {
    signal?.addEventListener('abort', () => reject(signal.reason));
    worker.onerror = ({ message = 'it did not load' }) => reject(new Error(`The CPU's worker failed: ${message}`));
    worker.onmessage = ({ data }: MessageEvent<Reply>) =>
      'failure' in data ? reject(new Error(data.failure)) : resolve(data.measurement);
    worker.postMessage({ subject, effort });
  });
}

function skipAfterSlow(subject: Case, done: Measurement[]): Measurement | undefined {
  const sameSeries = (other: Case) =>
    (['backend', 'method', 'precision'] as const).every((key) => other[key] === subject[key]);
  const slow = done.find((other) => sameSeries(other) && other.status === 'too-slow');
  return slow && { ...subject, status: 'skipped', note: `Already too slow at ${slow.size} points a side.`, ms: {} };
}

export interface RunOptions {
  signal?: AbortSignal;
  /** Awaited after each case, so that showing progress is in nobody's time. `next` is absent after the last. */
  onMeasured?(measurement: Measurement, total: number, next?: Case): unknown;
}

/** Fills in a new study, one case at a time. What was measured stays if this rejects. */
export async function runStudy(study: Study, gpu: Context | undefined, { signal, onMeasured }: RunOptions = {}) {
  const { settings, measurements } = study;
  const cases = planCases(settings, Boolean(gpu));
  const worker = new CpuWorker();
  try {
    for (const subject of cases) {
      signal?.throwIfAborted();
      const run = () =>
        subject.backend === 'cpu'
          ? measureInWorker(worker, subject, settings, signal)
          : measure(gpu!, subject, settings, signal);
      const measurement = skipAfterSlow(subject, measurements) ?? (await run());
      measurements.push(measurement);
      await onMeasured?.(measurement, cases.length, cases[measurements.length]);
    }
    study.complete = true;
  } finally {
    worker.terminate();
  }
}
