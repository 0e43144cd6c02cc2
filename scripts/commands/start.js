// @ts-check
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, relative } from 'node:path';
import { HELP, readFlags } from '../start/flags.js';
import { failureOf, formatReport, section } from '../start/report.js';
import { CommandError } from '../system/command-error.js';

/** @param {string} path @param {string | Buffer} content */
async function save(path, content) {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  } catch (error) {
    throw new CommandError(
      `${path} cannot be written (${/** @type {Error} */ (error).message}). Choose another --out.`,
    );
  }
  const near = relative(process.env.INIT_CWD ?? '', path);
  return near.startsWith('..') || isAbsolute(near) ? path : near;
}

const job = readFlags(process.argv.slice(2));
if (job) {
  // Loaded late, so that --help and a bad flag answer at once.
  const { solveInChrome } = await import('../start/in-chrome.js');
  const outcome = await solveInChrome(job);
  console.log(formatReport(outcome, job));
  const failure = failureOf(outcome, job);
  if (failure) throw new CommandError(failure);
  const content = job.matrix ? outcome.output : Buffer.from(outcome.output.split(',')[1], 'base64');
  console.log(...section(job.matrix ? 'Solution' : 'Picture', await save(job.out, content)));
} else console.log(HELP);
