// @ts-check
import { fileURLToPath } from 'node:url';
import { HELP, readFlags } from '../start/flags.js';
import { CommandError } from '../system/command-error.js';

const job = readFlags(process.argv.slice(2));
if (job) {
  // Loaded late, so that --help and a bad flag answer at once.
  const { solveInChrome } = await import('../start/in-chrome.js');
  const { importSource } = await import('../vite/import-source.js');
  /** @type {typeof import('../start/job.js')} */
  const { runJob } = await importSource(fileURLToPath(new URL('../start/job.js', import.meta.url)));
  const failure = await runJob(job, solveInChrome).catch((error) => {
    if (error.name !== 'GridsolveError' && !error.signal) throw error;
    return error.message;
  });
  if (failure) throw new CommandError(failure);
} else console.log(HELP);
