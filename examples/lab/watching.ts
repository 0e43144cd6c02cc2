// What the page makes of the figures that come back from a running study.
import { formatQuantity } from '../common/format.js';
import type { Range } from './stage.js';

export const REPORT_WORDS = 4;

/** By the first word of a report. */
const OUTCOMES = [
  { status: 'converged' },
  { status: 'max-iterations', cause: 'ran out of iterations' },
  { status: 'precision-limit', cause: 'could not be solved to the accuracy of f32' },
  { status: 'diverged', cause: 'diverged', fatal: true },
  { status: 'breakdown', cause: 'broke down', fatal: true },
  { status: 'not finite', cause: 'met a value that is not finite', fatal: true },
];

export const formatTime = (seconds: number) =>
  seconds >= 1 || seconds === 0 ? `${Number(seconds.toFixed(4))} s` : formatQuantity(seconds, 's', 4);

/** The worst of the reports of the steps that ended at `times`. */
export function judgeSteps(reports: ArrayLike<number>, times: number[]) {
  const words = (word: number) => times.map((_, step) => reports[REPORT_WORDS * step + word]);
  const worst = Math.max(...words(0));
  const { status, cause, fatal = false } = OUTCOMES[worst];
  const sequel = fatal ? 'The run is paused: restart it.' : 'What is shown since then may be inaccurate.';
  const text = `The step to ${formatTime(times[words(0).indexOf(worst)])} ${cause}. ${sequel}`;
  return { status, iterations: Math.max(...words(1)), trouble: cause ? { text, fatal } : undefined };
}

/** The next round number. A value that only just passes one, as a held value's rounding may, stays with it. */
function roundUp(value: number) {
  if (!(value > 0)) return 0;
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * [1, 2, 3, 4, 6, 8, 10].find((round) => round * decade >= 0.999 * value)!;
}

/** Round ends for the colours that cover all these ranges: of at least 1 K for heat, and alike about 0 for a wave. */
export function roundScale(ranges: Range[], study: 'heat' | 'wave'): Range {
  const above = roundUp(Math.max(study === 'heat' ? 1 : 1e-6, ...ranges.map(({ max }) => max)));
  const below = roundUp(Math.max(0, ...ranges.map(({ min }) => -min)));
  if (study === 'heat') return { min: below > 1e-3 * above ? -below : 0, max: above };
  return { min: -Math.max(above, below), max: Math.max(above, below) };
}
