// @ts-check
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { petscSuite } from '../bench/petsc.js';
import { againstSuperLu } from '../bench/superlu.js';
import { formatTable, isMet } from '../bench/table.js';
import { launchBrowser } from '../browser/launch.js';
import { openModule } from '../browser/open-module.js';
import { measureBundle, POISSON_BUNDLE_LIMIT } from '../package/bundle-size.js';
import { CommandError } from '../system/command-error.js';
import { root } from '../vite/source.js';

/** @typedef {{ rows: import('../../bench/harness.js').Row[], adapter?: import('../../src/index.js').AdapterDescription }} Outcome */

const SUITES = [...readdirSync(`${root}bench/suites`).map((file) => file.replace(/\.ts$/, '')), 'release', 'petsc'];

const HELP = `Usage: npm run bench -- [options] [suite ...]

Times the library in headless Chrome. Every target is a ratio of times from the same run.

  --json    print the results as JSON
  --large   run the suite of large grids, which is left out otherwise
  --smoke   use tiny sizes, only to show that the suites run
  --help    show this

Suites: ${SUITES.join(', ')}
The suite 'profile', which times each kernel, runs only when named.`;

function readArguments() {
  const flag = /** @type {const} */ ({ type: 'boolean', default: false });
  try {
    return parseArgs({ allowPositionals: true, options: { json: flag, large: flag, smoke: flag, help: flag } });
  } catch (error) {
    throw new CommandError(`${/** @type {Error} */ (error).message.split('.')[0]}. See npm run bench -- --help.`);
  }
}

/** Each suite has a browser to itself, so that none inherits another's memory or caches. @param {string} entry @param {string} call */
async function inNewBrowser(entry, call) {
  const browser = await launchBrowser();
  try {
    const page = await openModule(browser, `${root}bench/${entry}.ts`);
    return /** @type {unknown} */ (await page.evaluate(`entry.${call}`));
  } finally {
    await browser.close();
  }
}

/** @returns {Promise<Outcome>} */
async function releaseSuite() {
  const first = /** @type {import('../../bench/harness.js').Timing} */ (
    await inNewBrowser('first-result', 'timeFirstResult()')
  );
  return {
    rows: [
      { name: 'createContext to the first 257² result', value: first.ms / 1000, unit: 's', atMost: 1.5, ...first },
      {
        name: 'bundle of createContext and createPoissonSolver',
        value: (await measureBundle()).bytes / 1000,
        unit: 'kB gzipped',
        atMost: POISSON_BUNDLE_LIMIT / 1000,
      },
    ],
  };
}

/** @type {Record<string, ((smoke: boolean) => Promise<Outcome>) | undefined>} */
const IN_NODE = { release: releaseSuite, petsc: petscSuite };

/** @param {string[]} names @param {{ json: boolean, smoke: boolean }} options */
async function run(names, { json, smoke }) {
  /** @type {Outcome['adapter']} */
  let adapter;
  const results = [];
  for (const suite of names) {
    const call = `runSuite(${JSON.stringify(suite)}, ${smoke})`;
    const outcome = /** @type {Outcome} */ (await (IN_NODE[suite]?.(smoke) ?? inNewBrowser('run', call)));
    outcome.rows = await againstSuperLu(suite, outcome.rows, smoke);
    if (outcome.adapter && !adapter && !json) {
      const { vendor, architecture, description, software } = outcome.adapter;
      const kind = software ? 'software: these are not the times of a GPU' : 'hardware';
      console.log(`Adapter: ${[vendor, architecture, description].filter(Boolean).join(' ')} (${kind})`);
    }
    adapter ??= outcome.adapter;
    const rows = smoke ? outcome.rows.map((row) => ({ ...row, atMost: undefined, atLeast: undefined })) : outcome.rows;
    if (!json) console.log(`\n${formatTable(suite, rows)}`);
    results.push(...rows.map((row) => ({ suite, ...row, met: isMet(row) })));
  }
  const verdicts = results.filter(({ met }) => met !== undefined);
  if (json) console.log(JSON.stringify({ format: 'gridsolve-bench', version: 1, adapter, smoke, results }, null, 2));
  else if (!smoke) console.log(`\n${verdicts.filter(({ met }) => met).length} of ${verdicts.length} targets met`);
}

const { values, positionals } = readArguments();
const unknown = positionals.find((name) => !SUITES.includes(name));
if (unknown) throw new CommandError(`There is no suite '${unknown}'. Use one of ${SUITES.join(', ')}.`);
const named = [...new Set([...positionals, ...(values.large ? ['large'] : [])])];
if (values.help) console.log(HELP);
else await run(named.length > 0 ? named : SUITES.filter((name) => name !== 'large' && name !== 'profile'), values);
