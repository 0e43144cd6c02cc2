import type { Step } from '../engine.js';

const WIDTH = 20;
/** Work that ends sooner shows no bar. */
const QUIET_MS = 500;
const TERMINAL_REDRAW_MS = 100;
const LOG_REDRAW_MS = 2000;

export interface TextStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** A bar that redraws in place on a terminal, and adds a line now and then to a log. */
export function progressBar(stream: TextStream, now = () => performance.now()) {
  let due = now() + QUIET_MS;
  let isShown = false;
  return {
    show({ label, fraction, iteration, residual }: Step) {
      if (now() < due) return;
      due = now() + (stream.isTTY ? TERMINAL_REDRAW_MS : LOG_REDRAW_MS);
      isShown = true;
      const bar = '█'.repeat(Math.round(fraction * WIDTH)).padEnd(WIDTH, '░');
      const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
      const figures = residual === undefined ? '' : `  iteration ${iteration}, residual ${residual.toExponential(1)}`;
      const line = `${label} ${bar} ${percent}${figures}`;
      stream.write(stream.isTTY ? `\r${line.slice(0, (stream.columns || Infinity) - 1)}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (stream.isTTY && isShown) stream.write('\r\x1b[K');
    },
  };
}
