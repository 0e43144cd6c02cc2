// The study's judgements, on times and answers that are made up to test them.
import { assemble } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { seriesColour } from '../../examples/common/plots.js';
import { comparisons } from '../../examples/study/comparison.js';
import { studyCsv, studyJson } from '../../examples/study/data-files.js';
import { measureSolves } from '../../examples/study/measure.js';
import { modelError, modelRhs } from '../../examples/study/model-problem.js';
import { defaultSettings, METHODS, settingsFault } from '../../examples/study/settings.js';
import { spreadOf } from '../../examples/study/statistics.js';
import { verdictText } from '../../examples/study/wording.js';
import { multiply } from '../../examples/matrix/inspect.js';

const SIZES = [17, 33, 65, 129];
const GPU = { vendor: 'maker', architecture: 'model', description: '', software: false, timestampQueries: true };

/** Quartiles 10 % either side of each median; no median stands for a wrong answer. */
const series = (backend, precision, medians) =>
  medians.map((median, i) => {
    const spread = spreadOf([0.8 * median, median, 1.2 * median]);
    const outcome = median
      ? { status: 'ok', ms: { solve: spread, total: spread } }
      : { status: 'wrong-answer', ms: {} };
    return { backend, method: 'fft', precision, size: SIZES[i], ...outcome };
  });

function studyOf(measurements, adapter = GPU) {
  const settings = { sizes: SIZES, methods: ['fft'], precisions: [measurements[0].precision], repeats: 3 };
  return { date: '2030-01-01T00:00:00.000Z', adapter, settings, complete: true, measurements };
}

test('quartiles interpolate between the sorted samples', () => {
  expect(spreadOf([10, 1, 4, 2])).toEqual({ q1: 1.75, median: 3, q3: 5.5, samples: [10, 1, 4, 2] });
});

describe('against a CPU that takes 1, 4, 16 and 64 ms', () => {
  const cpu = series('cpu', 'f32', [1, 4, 16, 64]);
  test.each([
    [[8, 8, 8, 8], 'crossover', 65, /^Crossover at 65²; 8× /],
    [[0.5, 8, 8, 8], 'crossover', 65, /^Crossover at 65²/],
    [[8, 8, 15, 8], 'crossover', 129, /^Crossover at 129²/],
    [[2, 8, 32, 128], 'no-crossover', undefined, /^No crossover; 0.5× .* at 129².$/],
    [[2, 2, 8, 128], 'no-crossover', undefined, /^No crossover/],
    [[2, 8, 32, 60], 'no-crossover', undefined, /within the noise/],
    [[16, 140, 12, 30], 'no-crossover', undefined, /2.1× .* within the noise/],
    [[2, 8, 32, undefined], 'no-crossover', undefined, /at 65²/],
    [[0.5, 1, 2, 4], 'faster-throughout', undefined, /^Faster at every size measured, from 17²/],
    [[undefined], 'not-compared', undefined, /^Not compared/],
  ])('a GPU that takes %j is judged %s', (medians, verdict, crossoverSize, words) => {
    const [comparison] = comparisons(studyOf([...series('webgpu', 'f32', medians), ...cpu]));
    expect([comparison.verdict, comparison.crossoverSize]).toEqual([verdict, crossoverSize]);
    expect(verdictText(comparison)).toMatch(words);
  });
});

test('a lead that ends in a time-out, where the CPU has none, is no crossover', () => {
  const late = { backend: 'webgpu', method: 'fft', precision: 'f32', size: 65, status: 'too-slow', ms: {} };
  const [comparison] = comparisons(
    studyOf([...series('webgpu', 'f32', [2, 2]), late, ...series('cpu', 'f32', [1, 4, 16])]),
  );
  expect(verdictText(comparison)).toMatch(/^No crossover; it ran out of time/);
});

test("df64 on the GPU has to beat the CPU's true f64", () => {
  const measurements = [...series('webgpu', 'df64', [4]), ...series('cpu', 'df64', [20]), ...series('cpu', 'f64', [2])];
  expect(comparisons(studyOf(measurements))[0].speedUps).toMatchObject([{ ratio: 0.5, cpuPrecision: 'f64' }]);
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  [' @name', "' @name"],
  ['a "b", c\nd', '"a ""b"", c\nd"'],
  ['a;=1', '"a;=1"'],
])('the adapter name %j stays text in the CSV, and whole in the JSON', (vendor, cell) => {
  const study = studyOf(series('webgpu', 'f32', [2]), { ...GPU, vendor, architecture: '' });
  expect(studyCsv(study)).toContain(`\r\n1,${study.date},${cell},false,true,webgpu,fft,f32,17,ok,`);
  expect(JSON.parse(studyJson(study)).adapter.name).toBe(vendor);
});

test.each([
  [{ sizes: [17.5] }, /whole number/],
  [{ methods: ['constructor'] }, /no method/],
  [{ precisions: ['f16'] }, /no precision/],
  [{ repeats: 1 }, /repeats/],
  [{ limitSeconds: 0 }, /time limit/],
])('the settings %j are refused', (change, words) => {
  expect(settingsFault({ ...defaultSettings(true), ...change })).toMatch(words);
});

describe('the check of each answer', () => {
  const size = 9;
  const cubic = (t) => t - t ** 3;
  const exact = Float64Array.from(
    { length: size * size },
    (_, at) => cubic((at % size) / 8) * cubic(1 - Math.floor(at / size) / 8),
  );

  /** Its answers are right, but for one value of the call with this number. */
  function trialThatSlips(call, value, solve = 1) {
    let calls = 0;
    const answer = () => (++calls === call ? exact.with(40, value) : exact);
    return {
      solve: async () => ({ ms: { solve }, solution: answer(), report: { iterations: 1, status: 'converged' } }),
    };
  }
  const measured = (trial) => measureSolves(trial, { size, precision: 'f64' }, { repeats: 3, limitSeconds: 60 });

  test('rests on an exact solution of the discrete system', () => {
    const { matrix, rhs, indices } = assemble({ grid: { size: [size, size] } }, modelRhs(size, 'f64'));
    multiply(
      matrix,
      Array.from(indices, (at) => exact[at]),
    ).forEach((value, row) => expect(value).toBeCloseTo(rhs[row], 12));
    expect(modelError(size, exact)).toBe(0);
  });

  test.each([
    [1, 0],
    [3, exact[40] + 1e-9],
    [5, NaN],
  ])('leaves no times where answer %i holds %d', async (call, value) => {
    const { status, ms } = await measured(trialThatSlips(call, value));
    expect({ status, ms }).toEqual({ status: 'wrong-answer', ms: {} });
  });

  test('passes right answers, unless they are too slow', async () => {
    expect(await measured(trialThatSlips(0))).toMatchObject({ status: 'ok', ms: { solve: { samples: [1, 1, 1] } } });
    expect(await measured(trialThatSlips(0, 0, 61_000))).toMatchObject({ status: 'too-slow' });
  });
});

test('no two methods are drawn in shades of one hue', () => {
  const shades = Object.keys(METHODS).map((method, i) => {
    const [r, g, b] = seriesColour(i)
      .match(/\w\w/g)
      .map((hex) => parseInt(hex, 16));
    return { method, hue: (180 / Math.PI) * Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) };
  });
  for (const [i, a] of shades.entries()) {
    for (const b of shades.slice(0, i)) {
      const apart = Math.abs(a.hue - b.hue);
      expect(Math.min(apart, 360 - apart), `${a.method} and ${b.method}`).toBeGreaterThan(10);
    }
  }
});
