// @ts-check
// Vitest, with the browser found or installed, and its adapter known, before the workers start.
import { parseCLI, startVitest } from 'vitest/node';
import { launchBrowser } from '../browser/launch.js';

const { filter, options } = parseCLI(['vitest', 'run', ...process.argv.slice(2)]);
if (!options.help) {
  await (await launchBrowser()).close();
  const vitest = await startVitest('test', filter, { run: !options.watch, ...options });
  if (!vitest.shouldKeepServer()) await vitest.exit();
}
