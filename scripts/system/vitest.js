// @ts-check
import { parseCLI, startVitest } from 'vitest/node';
import { launchBrowser } from '../browser/launch.js';

/** Vitest, with the browser found or installed, and its adapter known, before the workers start. @param {string[]} args */
export async function runVitest(args) {
  const { filter, options } = parseCLI(['vitest', 'run', ...args]);
  if ('help' in options) return;
  await (await launchBrowser()).close();
  const vitest = await startVitest('test', filter, { run: !options.watch, ...options });
  if (!vitest.shouldKeepServer()) await vitest.exit();
}
