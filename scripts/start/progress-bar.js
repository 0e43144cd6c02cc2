// @ts-check

const WIDTH = 20;
/** A solve that ends sooner shows no bar. */
const QUIET_MS = 500;
const TERMINAL_REDRAW_MS = 100;
const LOG_REDRAW_MS = 2000;

/** @typedef {{ label: string, fraction: number, iteration?: number, residual?: number }} Step */

/**
 * A bar that redraws in place on a terminal, and adds a line now and then to a log.
 * @param {{ isTTY?: boolean, columns?: number, write(text: string): unknown }} stream
 */
export function progressBar(stream, now = () => performance.now()) {
  /** @type {number | undefined} */
  let due;
  return {
    /** @param {Step} step */
    show({ label, fraction, iteration, residual }) {
      due ??= now() + QUIET_MS;
      if (now() < due) return;
      due = now() + (stream.isTTY ? TERMINAL_REDRAW_MS : LOG_REDRAW_MS);
      const bar = '█'.repeat(Math.round(fraction * WIDTH)).padEnd(WIDTH, '░');
      const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
      const figures = residual === undefined ? '' : `  iteration ${iteration}, residual ${residual.toExponential(1)}`;
      const line = `${label} ${bar} ${percent}${figures}`;
      stream.write(stream.isTTY ? `\r${line.slice(0, (stream.columns || Infinity) - 1)}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (stream.isTTY && due !== undefined) stream.write('\r\x1b[K');
    },
  };
}
