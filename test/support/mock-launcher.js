// Stands in for mpiexec and the ranks that it starts: node mock-launcher.js <behaviour> -n <ranks> <python> <driver> <task>
// Unless the behaviour says otherwise, its "solution" is the right-hand side.
import { spawn } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const [behaviour, , ranks, , driver, task] = process.argv.slice(2);
const inScratch = (name) => join(dirname(driver), name);
const tell = (message) => console.log(`0: gridsolve: ${JSON.stringify(message)}`);

/** A rank that only SIGKILL ends. Its command line names the scratch folder, so a test can look for it. */
function startStubbornRank(then) {
  const program = "process.on('SIGTERM', () => {}); console.log(); setTimeout(() => {}, 60000)";
  spawn(process.execPath, ['-e', program, driver], { stdio: ['ignore', 'pipe', 'inherit'] }).stdout.once('data', then);
}

if (task === 'check') {
  const build = { ranks: Number(ranks), version: '3.0.0', indexBytes: 4, scalar: 'float64', packages: ['hypre'] };
  const answers = {
    apart: Array(build.ranks).fill({ ...build, ranks: 1 }),
    silent: [],
    'no-hypre': [{ ...build, packages: [] }],
    complex: [{ ...build, scalar: 'complex128' }],
  };
  (answers[behaviour] ?? [build]).forEach(tell);
} else if (behaviour === 'fails') {
  startStubbornRank(() => {
    console.error('rank 1 ran out of memory');
    process.exit(137);
  });
} else if (behaviour === 'hangs') {
  spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)', driver]);
  writeFileSync(inScratch('hanging'), '');
} else {
  if (behaviour !== 'no-solution') copyFileSync(inScratch('rhs.dat'), inScratch('solution.dat'));
  tell({ start: 1, target: null });
  tell({ residual: 0 });
  tell({ status: 'converged', method: 'mock', errorEstimate: 0, shift: null, last: 0 });
}
