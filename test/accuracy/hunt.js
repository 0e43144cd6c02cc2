// The loop of `npm run hunt`, for Node or a page.
import { createContext } from 'gridsolve';
import { huntCase } from './cases.js';
import { describeOutcome, ERROR_LIMITS, runCase } from './judge.js';

const PROGRESS_MS = 10_000;

function note(seedsByName, name, seed) {
  (seedsByName[name] ??= []).push(seed);
}

/** Prints each failure (or, if `verbose`, each outcome) and a summary. Resolves to the number of failing seeds. */
export async function hunt({ from, count, backend, points, verbose }, print) {
  const context = await createContext({ backend });
  const [failures, statuses] = [{}, {}];
  const failing = new Set();
  let worst = { ratio: 0 };
  let lastProgress = Date.now();
  for (let seed = from; seed < from + count; seed++) {
    const testCase = huntCase(seed, { points });
    for (const outcome of await runCase(context, testCase)) {
      const { call, status, broken, error, errorEstimate, precision } = outcome;
      note(statuses, `${call} ${status}`, seed);
      for (const kind of broken) note(failures, `${call} ${kind}`, seed);
      if (broken.length > 0) failing.add(seed);
      if (broken.length > 0 || verbose)
        await print(`seed ${seed} ${describeOutcome(outcome)} | ${testCase.description}`);
      const ratio = error / errorEstimate;
      if (error > ERROR_LIMITS[precision] && ratio > worst.ratio) worst = { ratio, seed };
    }
    if (Date.now() - lastProgress > PROGRESS_MS) {
      lastProgress = Date.now();
      await print(`… ${seed - from + 1} of ${count} seeds, ${failing.size} failing`);
    }
  }
  context.destroy();

  await print(`\n${failing.size} of ${count} seeds broke a promise on ${backend}.`);
  for (const [kind, seeds] of Object.entries(failures).sort()) {
    await print(`  ${kind}: ${seeds.length} (seeds ${seeds.slice(0, 12).join(' ')}${seeds.length > 12 ? ' …' : ''})`);
  }
  await print('Statuses:');
  for (const [status, seeds] of Object.entries(statuses).sort()) await print(`  ${status}: ${seeds.length}`);
  const ratio = worst.ratio > 0 ? `${worst.ratio.toPrecision(3)} (seed ${worst.seed})` : 'none';
  await print(`Largest error/estimate, among errors above the limit: ${ratio}`);
  return failing.size;
}
