// Long work on the host is a generator that yields wherever it may be interrupted.

/** A step may yield a `Report` of how far the work has come. */
export type Steps<Result, Report = never> = Generator<Report | undefined, Result, void>;

export interface Supervision<Report> {
  /** Lets the page respond, as `Backend.pause` does. */
  pause(): Promise<void>;
  signal?: AbortSignal;
  onProgress?: (report: Report) => void;
}

const MOST_BUSY_MS = 30;

/** Runs the steps without a pause. */
export function finishSteps<Result>(steps: Steps<Result, unknown>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs the steps in short bursts. After each, and at the end, it passes on the latest report. */
export async function superviseSteps<Result, Report>(
  steps: Steps<Result, Report>,
  { pause, signal, onProgress }: Supervision<Report>,
): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const deadline = performance.now() + MOST_BUSY_MS;
    let step: IteratorResult<Report | undefined, Result>;
    let report: Report | undefined;
    do {
      step = steps.next();
      if (!step.done) report = step.value ?? report;
    } while (!step.done && performance.now() < deadline);
    if (report !== undefined) onProgress?.(report);
    signal?.throwIfAborted();
    if (step.done) return step.value;
    await pause();
  }
}
