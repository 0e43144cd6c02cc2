// Outputs are written beside their places and then moved there, so that none is ever seen half written.
import { rename, rm } from 'node:fs/promises';
import { invalidInput } from '../../base/errors.js';
import type { Output } from '../engine.js';
import { causeOf } from '../input-file.js';

export const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The process, as far as its signals go. */
export type Signals = Record<'on' | 'off', (signal: (typeof INTERRUPTS)[number], listener: () => void) => unknown>;

export class Interrupted extends Error {
  readonly signal: (typeof INTERRUPTS)[number];

  constructor(signal: Interrupted['signal']) {
    super('Interrupted. Nothing was written.');
    this.signal = signal;
  }
}

export function cannotWrite({ name }: { name: string }, error: unknown): never {
  throw invalidInput(`${name} cannot be written: ${causeOf(error)}. Choose another --out.`);
}

/**
 * Runs `work`, and moves its drafts into place if it says that they are whole. Only meanwhile are interrupts caught:
 * at any other time there is nothing to tidy, and they end the process at once, however busy it is.
 */
export async function withDrafts(
  outputs: Output[],
  signals: Signals,
  work: (signal: AbortSignal) => Promise<boolean>,
): Promise<void> {
  const controller = new AbortController();
  const listeners = INTERRUPTS.map((name) => [name, () => controller.abort(new Interrupted(name))] as const);
  for (const [name, listener] of listeners) signals.on(name, listener);
  try {
    const whole = await work(controller.signal).finally(() => controller.signal.throwIfAborted());
    for (const output of whole ? outputs : []) {
      await rename(output.draft, output.path).catch((error) => cannotWrite(output, error));
    }
  } finally {
    await Promise.allSettled(outputs.map(({ draft }) => rm(draft, { force: true })));
    for (const [name, listener] of listeners) signals.off(name, listener);
  }
}
