// The `gridsolve` command: what it prints, and its exit code.
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { GridsolveError } from '../base/errors.js';
import { readFlags, type Command } from './flags.js';
import { HELP } from './help.js';
import { Interrupted, type Signals } from './output/drafts.js';
import { failureOf } from './report/failure.js';
import { progressBar, type TextStream } from './report/progress-bar.js';
import { formatReport, printable } from './report/text.js';
import { run } from './run.js';

/** The process, or a test's stand-in for it. */
export interface Io extends Signals {
  stdout: TextStream;
  stderr: TextStream;
  cwd(): string;
}

/** The package's folder is as far up from dist/cli as from src/cli. */
const version = (): string => createRequire(import.meta.url)('../../package.json').version;

const EXIT = { converged: 0, failed: 1, badInput: 2 };

/** JSON has no infinity, so an estimate that is unknown becomes null. */
const asJson = (content: object) => `${JSON.stringify({ format: 'gridsolve-result', version: 1, ...content })}\n`;

async function solve(command: Command, io: Io, json: boolean): Promise<number> {
  const bar = io.stderr.isTTY ? progressBar(io.stderr) : undefined;
  const surroundings = { folder: io.cwd(), signals: io, show: bar?.show ?? (() => {}) };
  const { parsed, outputs, outcome } = await run(command, surroundings).finally(bar?.clear);
  const failure = failureOf(outcome);
  const written = failure ? [] : outputs.map(({ name }) => name);
  io.stdout.write(
    json
      ? asJson({ kind: parsed.kind, ...outcome, outputs: written, failure })
      : formatReport(outcome, parsed, written),
  );
  if (failure) io.stderr.write(`Error: ${failure}${outputs.length ? ' Nothing was written.' : ''}\n`);
  return failure ? EXIT.failed : EXIT.converged;
}

function explain(error: unknown): { code: string; message: string; exit: number } {
  const { message } = error as Error;
  if (error instanceof Interrupted)
    return { code: 'interrupted', message, exit: 128 + constants.signals[error.signal] };
  if (error instanceof GridsolveError) {
    return { code: error.code, message, exit: error.code === 'device-lost' ? EXIT.failed : EXIT.badInput };
  }
  if (error instanceof RangeError && /allocation|array length/i.test(message)) {
    return {
      code: 'out-of-memory',
      message: 'There is not enough memory. Use a smaller problem.',
      exit: EXIT.badInput,
    };
  }
  return { code: 'internal', message: `gridsolve itself failed (${error}). Please report this.`, exit: EXIT.failed };
}

/** Resolves to the exit code. */
export async function main(args: string[], io: Io): Promise<number> {
  // Known first, so that a fault in the other flags is JSON too.
  const json = args.includes('--json');
  try {
    const command = readFlags(args);
    if (typeof command !== 'string') return await solve(command, io, json);
    io.stdout.write(command === 'help' ? HELP : `${version()}\n`);
    return 0;
  } catch (error) {
    const { code, message, exit } = explain(error);
    if (json) io.stdout.write(asJson({ converged: false, error: { code, message } }));
    // A rank's failure quotes what it printed. Bad input is one line.
    const lines = exit === EXIT.failed ? message.split('\n') : [message];
    io.stderr.write(`Error: ${lines.map(printable).join('\n')}\n`);
    return exit;
  }
}
