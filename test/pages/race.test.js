import { GridsolveError } from 'gridsolve';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runEntrant } from '../../examples/common/race.js';

const rules = { rhs: 1, rtol: 1e-3, timeLimitMs: 60_000, signal: new AbortController().signal };

/** An entrant whose timed solve is `solve`, after a warm-up that finds a first residual of 8. */
function entrantWith(solve) {
  const solver = {
    solve: async (_, options) => (options.onProgress ? solve(options) : { residuals: [8] }),
    destroy: vi.fn(),
  };
  return { name: 'made up', createSolver: async () => solver, solver };
}

test('the iterations of a burst share its time, and the last residual is the true one', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const entrant = entrantWith(async ({ onProgress }) => {
    for (const [time, iterations] of [
      [10, [1, 2]],
      [40, [3, 4, 5]],
    ]) {
      await new Promise(setImmediate);
      now = time;
      for (const iteration of iterations) onProgress({ iteration, residual: 8 / 2 ** iteration });
    }
    return { status: 'precision-limit', iterations: 5, residuals: [8, 4, 2, 1, 0.5, 0.4] };
  });
  const { steps, outcome } = await runEntrant(entrant, rules);
  expect(steps.map(({ ms }) => ms)).toEqual([0, 5, 10, 20, 30, 40]);
  expect(steps.map(({ residual }) => residual)).toEqual([1, 0.5, 0.25, 0.125, 0.0625, 0.05]);
  expect(outcome).toBe('precision-limit');
});

test('a run that is out of time keeps its steps, and frees its solver', async () => {
  const entrant = entrantWith(({ onProgress, signal }) => {
    onProgress({ iteration: 1, residual: 4 });
    return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  });
  const run = await runEntrant(entrant, { ...rules, timeLimitMs: 1 });
  expect(run).toMatchObject({ outcome: 'time-limit', steps: [{ residual: 1 }, { residual: 0.5 }] });
  expect(entrant.solver.destroy).toHaveBeenCalledOnce();
});

test('a refusal is a result, but a lost device ends the race', async () => {
  const failing = (code) =>
    runEntrant(
      entrantWith(() => Promise.reject(new GridsolveError(code, 'Why.'))),
      rules,
    );
  expect(await failing('unsupported')).toMatchObject({ outcome: 'refused', refusal: 'Why.' });
  await expect(failing('device-lost')).rejects.toMatchObject({ code: 'device-lost' });
});

test('a curve ends at the time by which its run is ranked', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const entrant = entrantWith(async ({ onProgress }) => {
    now = 10;
    onProgress({ iteration: 1, residual: 0 });
    await new Promise(setImmediate);
    now = 25;
    return { status: 'converged', iterations: 1, residuals: [8, 0] };
  });
  expect(await runEntrant(entrant, rules)).toMatchObject({ solveMs: 25, steps: [{ ms: 0 }, { ms: 25 }] });
});
