// @ts-check
// The timing study of examples/study, in headless Chrome.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { launchBrowser } from '../browser/launch.js';
import { openModule } from '../browser/open-module.js';
import { CommandError } from '../system/command-error.js';
import { root, sourceConfig } from '../vite/source.js';

const HELP = `Times WebGPU against the CPU in headless Chrome, checks every answer, and writes CSV, JSON and SVG plots.

Usage: npm run study -- [flags]

  --sizes N,...       points along each side of the grid
                      (default 33,65,129,257; on a hardware adapter also 513,1025,2049)
  --methods M,...     multigrid, fft, buneman, cg-multigrid, cg, sor, gauss-seidel, jacobi
                      (default multigrid,fft,cg)
  --precisions P,...  f32, df64 (default both); df64 also times f64 on the CPU
  --repeats N         samples of each time, at least 3 (default 5)
  --limit SECONDS     a series ends at the first size with a slower solve (default 2)
  --out FOLDER        where the files go, in place of an earlier study's (default out/study)
  --help

Ctrl+C ends the study and writes what was measured. The exit code is 1 if it did not finish or an answer was wrong.`;

const STUDY_FILE = /^study(\.csv|\.json|-(times|speed-up|phases)-(f32|df64)\.svg)$/;

const text = /** @type {const} */ ({ type: 'string' });
const { values: flags } = parseArgs({
  options: {
    sizes: text,
    methods: text,
    precisions: text,
    repeats: text,
    limit: text,
    out: text,
    help: { type: 'boolean', short: 'h' },
  },
});

/** @param {string} flag @param {string} word */
function number(flag, word) {
  if (!word.trim() || !Number.isFinite(Number(word)))
    throw new CommandError(`--${flag} takes numbers, but got '${word}'.`);
  return Number(word);
}

/** @param {string | undefined} words */
const list = (words) => words?.split(',').map((word) => word.trim());

/** The settings that the flags give; the study has the defaults, and checks the values. */
const readChoices = () => ({
  sizes: list(flags.sizes)?.map((word) => number('sizes', word)),
  methods: list(flags.methods),
  precisions: list(flags.precisions),
  repeats: flags.repeats === undefined ? undefined : number('repeats', flags.repeats),
  limitSeconds: flags.limit === undefined ? undefined : number('limit', flags.limit),
});

/**
 * @param {object} choices
 * @returns {Promise<{ files: Record<string, string>, wrongAnswers: number, failure?: string }>}
 */
async function runInChrome(choices) {
  const browser = await launchBrowser();
  try {
    const worker = { plugins: () => sourceConfig().plugins };
    const page = await openModule(browser, join(root, 'examples/study/headless.ts'), { worker });
    await page.exposeFunction('printLine', (/** @type {string} */ line) => console.log(line));
    // In place of Puppeteer's own handler, which would kill the browser and the measurements with it.
    process.removeAllListeners('SIGINT').on('SIGINT', () => page.evaluate('entry.cancel()').catch(() => {}));
    return /** @type {never} */ (await page.evaluate(`entry.run(${JSON.stringify(choices)})`));
  } finally {
    await browser.close();
  }
}

/** An earlier study's plots go, so that the folder never mixes two runs. @param {string} folder @param {Record<string, string>} files */
async function writeFiles(folder, files) {
  for (const name of await readdir(folder)) if (STUDY_FILE.test(name)) await rm(join(folder, name));
  for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
  console.log(`\nWrote ${Object.keys(files).join(', ')} to ${folder}`);
}

if (flags.help) console.log(HELP);
else {
  const choices = readChoices();
  const folder = flags.out ? resolve(process.env.INIT_CWD ?? '.', flags.out) : join(root, 'out/study');
  await mkdir(folder, { recursive: true }).catch(({ message }) => {
    throw new CommandError(`--out must be a folder that can be written: ${message}`);
  });
  const { files, wrongAnswers, failure } = await runInChrome(choices);
  if (Object.keys(files).length > 0) await writeFiles(folder, files);
  if (failure) throw new CommandError(failure);
  if (wrongAnswers > 0) throw new CommandError(`${wrongAnswers} of the cases gave a wrong answer, and have no times.`);
}
