import { expect, test } from 'vitest';
import { createAssessment } from '../../src/stopping/assessment.js';
import { HALT, HISTORY, STATE, UNKNOWN } from '../../src/stopping/state.js';
import { prepareAccumulate, prepareRound } from '../../src/vectors/kernels.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';

const [SIZE, PITCH, LENGTH] = [[37, 9, 5], 40, 40 * 45];
const EVEN = { reach: 50, worstReach: 900, even: true, fluxResponse: 3 };
const UNEVEN = { reach: 1e9, worstReach: Infinity, even: false, fluxResponse: 0 };
const ENDED = { halted: HALT.settled, settles: 1, iteration: 6, size: 40, residual: 1e-3, rhsNorm: 2, sourcePeak: 1 };

/** The trial step is x += b. */
function assessed(scope, precision, { conditioning, singular = false, trusted = true, ...fields }) {
  const state = scope.vector('f32', STATE.history + HISTORY);
  for (const [name, value] of Object.entries({ ...ENDED, correction: 1e-5, sensitivity: UNKNOWN, ...fields })) {
    scope.backend.write(state, [value], STATE[name]);
  }
  const scales = new Uint8Array(LENGTH).map((_, at) => (at % PITCH < 37 ? at % 3 : 0));
  const layout = { size: SIZE, pitch: PITCH, rowScale: scope.upload('u32', new Uint32Array(scales.buffer)) };
  const rule = { kind: 'recurrence', trusted, contraction: 0.2 };
  const assessment = createAssessment(scope, precision, { layout, rule, conditioning, singular, held: 20 });
  const [x, b, r] = [1, 2, 3].map((seed) => scope.upload(precision, randomValues(LENGTH, seed)));
  const lane = { x, b, state, peaks: scope.vector('f32', 5) };
  const add = prepareAccumulate(scope, precision, LENGTH, precision);
  const report = scope.vector('f32', 4);
  return {
    run: () => assessment.run(lane, (replace) => (replace?.(r), add(b, lane)), report),
    outputs: { x, b, report },
  };
}

test.each([
  ['a bound that is good enough', { conditioning: EVEN }, 0],
  ['a point source', { conditioning: { ...EVEN, resistance: 2 }, size: 1, sourcePeak: 2 }, 0],
  ['a recurrence from zero', { conditioning: EVEN, correction: UNKNOWN, step: 1e-5 }, 0],
  ['a biased rounding', { conditioning: EVEN, size: 1, bias: 30, sourcePeak: 20 }, 0],
  ['a step from the solution', { conditioning: UNEVEN, correction: UNKNOWN }, 2],
  ['sources that may cancel', { conditioning: UNEVEN, singular: true, shiftHigh: -2 }, 0],
  ['a method that is not trusted', { conditioning: EVEN, trusted: false }, 2],
  ['a fixed count', { conditioning: EVEN, halted: HALT.running, settles: 0 }, 1],
  ['a breakdown', { conditioning: EVEN, halted: HALT.breakdown, correction: 1 }, 4],
])('the assessment and its twin agree on %s', async (_, setting, status) => {
  const reports = [];
  for (const context of [await gpuContext(), await cpuContext()]) {
    reports.push((await runOn(context, 'f32', (scope) => assessed(scope, 'f32', setting))).report);
  }
  expect(reports.map(([code]) => code)).toEqual([status, status]);
  expect(reports[0][3] / reports[1][3]).toBeCloseTo(1, 4);
});

test.each(['f32', 'df64'])('the magnitudes of a singular problem match their twin in %s', (precision) =>
  expectTwins(
    precision,
    (scope) => assessed(scope, precision, { conditioning: UNEVEN, singular: true, shiftHigh: 2 }),
    {
      tolerance: 2e-6,
    },
  ),
);

test('rounding to f32 matches its twin', () =>
  expectTwins('df64', (scope) => {
    const x = scope.upload('df64', randomValues(LENGTH + 1));
    const round = prepareRound(scope, 'df64', x.length);
    return { run: () => round({ x }), outputs: { x } };
  }));
