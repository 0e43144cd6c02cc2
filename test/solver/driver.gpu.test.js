import { expect, test } from 'vitest';
import { encodeRequest, fetchKernel } from '../../src/solver/transfer-kernels.js';
import { createMonitor } from '../../src/stopping/monitor.js';
import { decodeState, HALT, HISTORY, STATE } from '../../src/stopping/state.js';
import { createTransfer, wordsOf } from '../../src/solver/transfer.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';

const newState = (scope) => scope.vector('f32', STATE.history + HISTORY);

const transferCases = ['f32', 'df64'].flatMap((precision) => ['margins', 'a row scale'].map((by) => [precision, by]));

test.each(transferCases)('loading and storing %s with %s match their twins', (precision, by) =>
  expectTwins(precision, (scope) => {
    const [size, pitch, points, length] = [[37, 9, 5], 40, 37 * 45, 40 * 45];
    const scales = new Uint8Array(length).map((_, at) => (at % pitch < 37 ? [0, 1, 2, 4, 8][at % 5] : 0));
    const masking =
      by === 'margins'
        ? { margin: [1, 1, 1] }
        : { margin: [0, 0, 0], rowScale: scope.upload('u32', new Uint32Array(scales.buffer)) };
    const transfer = createTransfer(scope, precision, {
      layout: { size, pitch, ...masking },
      unit: 3e5,
      lift: { indices: Uint32Array.of(401, 443), values: Float64Array.of(1e-6, -2e-6) },
      held: { indices: Uint32Array.of(0, 5), values: Float64Array.of(0.3, -0.1) },
      method: { rule: { kind: 'recurrence', fast: true, floorFactor: 1 } },
    });
    const [rhs, guess] = [1, 2].map((seed) => scope.upload(precision, randomValues(points, seed)));
    const [x, b] = [0, 1].map(() => scope.vector(precision, length));
    const [output, scaled, fetched] = [0, 1, 2].map(() => scope.vector(precision, points));
    const lane = { x, b, state: newState(scope), peaks: scope.vector('f32', 5) };
    const request = scope.upload(
      'f32',
      encodeRequest({
        rhsExponent: transfer.unitExponent,
        guessExponent: 0,
        hasGuess: 1,
        encoded: 0,
        rtol: 0.5,
        atolMantissa: 0,
        atolExponent: 0,
        settles: 1,
        goal: 0,
        liftExponent: transfer.liftExponent,
        rhsWords: wordsOf(precision),
        guessWords: wordsOf(precision),
      }),
    );
    const [noGuess, dropped] = [newState(scope), scope.upload(precision, randomValues(length + 4).fill(1, length))];
    const fetch = scope.kernel(fetchKernel, precision, { threads: points });
    return {
      run() {
        transfer.load(lane, { rhs, guess, request }, true);
        transfer.dropGuess({ state: noGuess, x: dropped });
        transfer.dropGuess(lane);
        transfer.store(lane, output);
        transfer.storeScaled(lane, scaled);
        fetch({ source: rhs, destination: fetched });
      },
      outputs: { x, b, state: lane.state, output, scaled, fetched, dropped },
    };
  }),
);

/** Feeds the monitor a script of (residual, step) pairs, with max|x| = 1 and ‖b‖ = 1. */
async function monitored(context, rule, tolerance, script) {
  const { state } = await runOn(context, 'f32', (scope) => {
    const state = newState(scope);
    for (const [name, value] of Object.entries({ normScale: 1, rhsNorm: 1, settles: 1, tolerance })) {
      scope.backend.write(state, [value], STATE[name]);
    }
    let scale = 1;
    const steps = [[1, 0], ...script].map(([residual, step]) => {
      const partials = scope.upload('f32', [(residual * scale) ** 2]);
      scale = 2 ** -Math.floor(Math.log2(residual));
      const monitor = createMonitor(
        scope,
        'f32',
        { count: 1, collect: () => partials },
        { floorFactor: 100, contraction: 0.15, ...rule },
      );
      return { monitor, lane: { state, peaks: scope.upload('f32', [step, 1]) } };
    });
    const run = () => steps.forEach(({ monitor, lane }, i) => monitor[i === 0 ? 'start' : 'step'](lane));
    return { run: () => scope.backend.guarded(state, run), outputs: { state } };
  });
  return decodeState(state);
}

const series = (length, term) => Array.from({ length }, (_, i) => term(i + 1));

test.each([
  [
    'the tolerance',
    { kind: 'correction', fast: true },
    2e-3,
    series(6, (i) => [0.1 ** i, 0.1 ** i]),
    HALT.metTolerance,
    3,
  ],
  ['a small correction', { kind: 'correction', fast: true }, 0, series(9, (i) => [0.01, 0.1 ** i]), HALT.settled, 6],
  [
    'corrections that stay small',
    { kind: 'correction', fast: true },
    0,
    series(9, () => [0.01, 1e-5]),
    HALT.stalled,
    5,
  ],
  ['a flat residual', { kind: 'stagnation', fast: false }, 0, series(30, () => [1e-5, 0]), HALT.stalled, 24],
  [
    'a spent recurrence',
    { kind: 'recurrence', fast: false },
    0,
    series(12, (i) => [0.1 ** i, 0.1 ** i]),
    HALT.settled,
    8,
  ],
  [
    'small steps of a trusted preconditioner',
    { kind: 'recurrence', fast: true, trusted: true },
    0,
    series(9, (i) => [0.5, 0.1 ** i]),
    HALT.settled,
    7,
  ],
  [
    'large corrections that a trusted inverse cannot shrink',
    { kind: 'correction', fast: true, trusted: true },
    0,
    series(9, () => [0.01, 1e-2]),
    HALT.stalled,
    5,
  ],
  ['growth', { kind: 'stagnation', fast: false }, 0, series(6, (i) => [1e3 ** i, 0]), HALT.diverged, 4],
])('the monitor and its twin halt on %s', async (_, rule, tolerance, script, halted, iteration) => {
  for (const context of [await gpuContext(), await cpuContext()]) {
    const state = await monitored(context, { fast: false, ...rule }, tolerance, script);
    expect([state.halted, state.iteration]).toEqual([halted, iteration]);
    expect(state.residual / script[iteration - 1][0]).toBeCloseTo(1, 5);
  }
});
