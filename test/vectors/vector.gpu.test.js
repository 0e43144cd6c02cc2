import { describe, expect, test } from 'vitest';
import { anyPrecision } from '../../src/backend/kernel.js';
import { advanceKernel, coefficientsKernel, directionKernel, STAGE } from '../../src/methods/cg/kernels.js';
import { TUNINGS } from '../../src/backend/tuning.js';
import { flat } from '../../src/vectors/flat.js';
import { prepareDot, prepareNorm } from '../../src/vectors/reduction-kernels.js';
import { createSum, foldKernel, summing } from '../../src/vectors/sum-kernels.js';
import { prepareAccumulate, prepareClear, prepareConvert, prepareCopy } from '../../src/vectors/kernels.js';
import { gpuContext } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';

// The CPU backend leaves one partial sum, and never folds.
foldKernel.cpu = anyPrecision(({ add }) => ({ partials, folded }, { threads, count }) => {
  folded.fill(0);
  for (let i = 0; i < count; i++) folded[i % threads] = add(folded[i % threads], partials[i]);
});

const LENGTH = 40_003;

const positive = (scope, precision, seed) =>
  scope.upload(
    precision,
    randomValues(LENGTH, seed).map((value) => value + 1),
  );
const rowScaleFor = (scope) => scope.upload('u32', new Uint32Array(Math.ceil(LENGTH / 4)).fill(0x01020401));

describe.each(['f32', 'df64'])('%s', (precision) => {
  test('copy, clear, accumulate, norm and dot match their twins', () =>
    expectTwins(precision, (scope) => {
      const [a, b, c, x, replaced, cleared] = [1, 2, 3, 4, 5, 6].map((seed) => positive(scope, precision, seed));
      const [narrow, peaks] = [positive(scope, 'f32', 7), scope.vector('f32', 2)];
      const [copy, clear] = [prepareCopy(scope, precision, LENGTH), prepareClear(scope, precision, 1000)];
      const add = prepareAccumulate(scope, precision, LENGTH, 'f32');
      const replace = prepareAccumulate(scope, precision, LENGTH, precision, true);
      const norm = prepareNorm(scope, precision, LENGTH, rowScaleFor(scope));
      const [single, pair] = [false, true].map((paired) => prepareDot(scope, precision, LENGTH, paired));
      return {
        run() {
          add(narrow, { x, peaks });
          replace(a, { x: replaced, peaks });
          norm.run(a);
          single.run(a, b);
          pair.run(a, b, c);
          copy({ source: a, destination: c });
          clear(cleared);
        },
        outputs: {
          x,
          replaced,
          peaks,
          c,
          cleared,
          normPartials: norm.squares.partials,
          dotPartials: single.dot.partials,
          pairPartials: pair.dot.partials,
        },
      };
    }));

  test('a long list of partial sums folds as its twin does', () =>
    expectTwins(precision, (scope) => {
      const [partials, folded] = [positive(scope, precision, 1), scope.vector(precision, 626)];
      const fold = scope.kernel(foldKernel, precision, { threads: 626, count: LENGTH });
      return { run: () => fold({ partials, folded }), outputs: { folded } };
    }));

  test("CG's kernels match their twins", () =>
    expectTwins(precision, (scope) => {
      const [z, p, q, x, r] = [1, 2, 3, 4, 5].map((seed) => positive(scope, precision, seed));
      const shape = summing(scope, flat(scope, LENGTH));
      const [scalars, state, peaks] = [
        scope.upload(precision, [0, 0, 5e4, 7e4]),
        scope.vector('f32', 512),
        scope.vector('f32', 2),
      ];
      const [single, pair] = [false, true].map((paired) => prepareDot(scope, precision, LENGTH, paired));
      const stage = (sum, stage, PARTS) =>
        scope.kernel(coefficientsKernel, precision, { threads: 64, count: sum.count, stage, PARTS, indefinite: false });
      const [beta, alpha] = [stage(pair.dot, STAGE.nextDirection, 2), stage(single.dot, STAGE.stepLength, 1)];
      const direction = scope.kernel(directionKernel, precision, flat(scope, LENGTH));
      const advance = scope.kernel(advanceKernel, precision, { ...shape, RHO: true, SCALED: true });
      const [normPartials, rhoPartials] = ['f32', precision].map(
        (format) => createSum(scope, format, shape.sums).partials,
      );
      const rowScale = rowScaleFor(scope);
      return {
        run() {
          pair.run(z, r, q);
          beta({ partials: pair.dot.collect(), scalars, state });
          direction({ scalars, z, p });
          single.run(p, p);
          alpha({ partials: single.dot.collect(), scalars, state });
          advance({ scalars, p, q, rowScale, x, r, normPartials, rhoPartials, peaks });
        },
        outputs: { scalars, p, x, r, peaks, normPartials, rhoPartials },
      };
    }));
});

test.each(['f32', 'df64'])('%s sums by workgroups match their twins', (precision) =>
  expectTwins(
    precision,
    (scope) => {
      const [a, b] = [1, 2].map((seed) => positive(scope, precision, seed));
      const [norm, pair] = [prepareNorm(scope, precision, LENGTH), prepareDot(scope, precision, LENGTH, true)];
      return {
        run: () => (norm.run(a), pair.run(a, b, a)),
        outputs: { normPartials: norm.squares.partials, pairPartials: pair.dot.partials },
      };
    },
    { variant: 'hardware' },
  ),
);

test.each([512, 1024, 1025, 1400, 8193])('the last step of a sum over %i² loads at most 32 values a lane', (n) => {
  for (const tuning of [TUNINGS.hardware, TUNINGS.software]) {
    let kernels = 0;
    const scope = { backend: { tuning }, vector: (_, length) => ({ length }), kernel: () => kernels++ };
    expect(prepareDot(scope, 'f32', n * n).dot.count).toBeLessThanOrEqual(32 * 64);
    if (tuning === TUNINGS.hardware && n < 2000) expect(kernels, 'with no fold').toBe(1);
  }
});

test('conversions match their twins', () =>
  expectTwins('df64', (scope) => {
    const [wide, narrow, widened] = [
      positive(scope, 'df64', 1),
      scope.vector('f32', LENGTH),
      scope.vector('df64', LENGTH),
    ];
    const [toNarrow, toWide] = ['narrow', 'wide'].map((to) => prepareConvert(scope, LENGTH, to));
    return {
      run() {
        toNarrow({ wide, narrow });
        toWide({ wide: widened, narrow });
      },
      outputs: { narrow, widened },
    };
  }));

test('a dispatch of more than 65,535 workgroups reaches every thread once', async () => {
  const threads = 65_600 * 64 + 5;
  const { folded } = await runOn(await gpuContext(), 'f32', (scope) => {
    const partials = scope.upload(
      'f32',
      new Float32Array(threads).map((_, i) => i),
    );
    const folded = scope.vector('f32', threads);
    const fold = scope.kernel(foldKernel, 'f32', { threads, count: threads });
    return { run: () => fold({ partials, folded }), outputs: { folded } };
  });
  expect(folded.findIndex((value, i) => value !== i)).toBe(-1);
});
