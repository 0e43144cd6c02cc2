// @ts-check
// The hunt for wrong answers of test/accuracy, over any range of seeds.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { CommandError } from '../system/command-error.js';
import { bundle } from '../vite/bundle.js';
import { root } from '../vite/source.js';

const HELP = `Solves seeded random grid problems, and holds each status and error estimate to an exact elimination.

Usage: npm run hunt -- [flags]

  --from N      the first seed (default 1)
  --count N     how many seeds (default 2000)
  --seed N      this seed alone, printed even if it passes
  --backend B   cpu (default) or webgpu, which also runs a default encode
  --points N    about the most points of a grid (default 1500); a seed's case depends on it
  --help

The exit code is 1 if a promise was broken.`;

const ENTRY = join(root, 'test/accuracy/hunt.js');

const { values: flags } = parseArgs({
  options: {
    from: { type: 'string', default: '1' },
    count: { type: 'string', default: '2000' },
    seed: { type: 'string' },
    backend: { type: 'string', default: 'cpu' },
    points: { type: 'string', default: '1500' },
    help: { type: 'boolean', short: 'h' },
  },
});

/** @param {'from' | 'count' | 'seed' | 'points'} flag @param {number} least */
function wholeNumber(flag, least) {
  const word = flags[flag] ?? '';
  if (/^\d+$/.test(word) && Number(word) >= least) return Number(word);
  throw new CommandError(`--${flag} takes a whole number of at least ${least}, but got '${word}'.`);
}

/** @param {object} settings */
async function huntInNode(settings) {
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-hunt-'));
  const file = join(folder, 'hunt.mjs');
  const { hunt } = await bundle(ENTRY)
    .then((code) => writeFile(file, code))
    .then(() => import(pathToFileURL(file).href))
    .finally(() => rm(folder, { recursive: true }));
  return hunt(settings, console.log);
}

/** @param {object} settings */
async function huntInChrome(settings) {
  const { launchBrowser } = await import('../browser/launch.js');
  const { openModule } = await import('../browser/open-module.js');
  const browser = await launchBrowser();
  try {
    const page = await openModule(browser, ENTRY);
    await page.exposeFunction('printLine', (/** @type {string} */ line) => console.log(line));
    return await page.evaluate(`entry.hunt(${JSON.stringify(settings)}, printLine)`);
  } finally {
    await browser.close();
  }
}

if (flags.help) console.log(HELP);
else {
  const { backend } = flags;
  if (backend !== 'cpu' && backend !== 'webgpu') {
    throw new CommandError(`--backend takes cpu or webgpu, but got '${backend}'.`);
  }
  const seeds =
    flags.seed === undefined
      ? { from: wholeNumber('from', 0), count: wholeNumber('count', 1) }
      : { from: wholeNumber('seed', 0), count: 1, verbose: true };
  const settings = { ...seeds, backend, points: wholeNumber('points', 1) };
  const failing = await (backend === 'cpu' ? huntInNode : huntInChrome)(settings);
  process.exitCode = failing > 0 ? 1 : 0;
}
