// What the device remembers of a stretch of steps, until the host or a report asks.
import type { Scope, Vector } from '../backend/backend.js';
import { innerPrecision, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { HISTORY, STATE } from '../stopping/state.js';
import { flat } from '../vectors/flat.js';
import { closeKernel, JOURNAL, measureKernel, noteKernel, type Summary } from './journal-kernels.js';

export interface Journal {
  /** A State of scale 1, which guards the steps. Input that is not finite halts it. */
  gate: Vector;
  /** Enters the report of a solve that ended in `state`. */
  note(state: Vector, report: Vector): void;
  /** Finds max|u|, and so whether u has overflowed. */
  measure(u: Vector): void;
  /** Ends the stretch, and opens the gate. */
  close(report?: Vector): void;
  /** The stretch that was closed last. */
  read(): Promise<Summary>;
}

/** The roundings of max|u| that a step with no solve costs. */
const ROUNDINGS = 8;

export function createJournal(scope: Scope, precision: Precision, length: number): Journal {
  const inner = innerPrecision(precision);
  const [journal, summary] = ['journal', 'summary'].map((name) => scope.vector(inner, 8, `${name} of steps`));
  const gate = scope.vector(inner, STATE.history + HISTORY, 'gate of steps');
  scope.backend.write(gate, [1], STATE.normScale);
  const note = scope.kernel(noteKernel, inner, { threads: 1 });
  const measure = scope.kernel(measureKernel, precision, { ...flat(scope, length), slot: JOURNAL.size });
  const close = scope.kernel(closeKernel, inner, { threads: 1, rounding: ROUNDINGS * UNIT_ROUNDOFF[precision] });
  return {
    gate,
    note: (state, report) => note({ state, report, journal }),
    measure: (u) => measure({ u, journal }),
    close: (report) => close({ gate, journal, summary, report }),
    async read() {
      const words = await scope.backend.read(summary);
      return Object.fromEntries(Object.entries(JOURNAL).map(([name, at]) => [name, words[at]])) as Summary;
    },
  };
}
