// @ts-check
// Runs in Deno: the tests of one bundled file whose names match a pattern, reported as a line of JSON for each event.
import process from 'node:process';

/** Deno on lavapipe keeps memory for every dispatch, so beyond this many bytes the next test gets a new process. */
const MOST_MEMORY = 3 * 2 ** 30;

const [bundle, pattern, first] = process.argv.slice(2);
const { testNames, runTest } = await import(bundle);

/** @param {{ event: 'start' | 'result' | 'end', name?: string, failure?: string, next?: number }} message */
const report = (message) => console.log(JSON.stringify(message));

let next;
for (const [index, name] of testNames().entries()) {
  if (index < Number(first) || !new RegExp(pattern).test(name)) continue;
  report({ event: 'start', name });
  report({ event: 'result', name, failure: await runTest(index) });
  if (process.memoryUsage().rss > MOST_MEMORY) {
    next = index + 1;
    break;
  }
}
report({ event: 'end', next });
// A live device keeps the event loop running.
process.exit(0);
