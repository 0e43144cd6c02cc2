// @ts-check
// Runs in Deno: the tests of one bundled file whose names match a pattern, reported as a line of JSON for each event.
import process from 'node:process';

const [bundle, pattern] = process.argv.slice(2);
const { testNames, runTest } = await import(bundle);

/** @param {{ event: 'start' | 'result' | 'end', name?: string, failure?: string }} message */
const report = (message) => console.log(JSON.stringify(message));

for (const [index, name] of testNames().entries()) {
  if (!new RegExp(pattern).test(name)) continue;
  report({ event: 'start', name });
  report({ event: 'result', name, failure: await runTest(index) });
}
report({ event: 'end' });
// A live device keeps the event loop running.
process.exit(0);
