// @ts-check
import { parseCLI, startVitest } from 'vitest/node';

/** Vitest, with the arguments of its command line. @param {string[]} args */
export async function runVitest(args) {
  const { filter, options } = parseCLI(['vitest', 'run', ...args]);
  if ('help' in options) return;
  const vitest = await startVitest('test', filter, { run: !options.watch, ...options });
  if (!vitest.shouldKeepServer()) await vitest.exit();
}
