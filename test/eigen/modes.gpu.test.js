import { describe, expect, test } from 'vitest';
import { backendFor } from '../../src/backend/context.js';
import { prepareResiduals } from '../../src/eigen/residuals.js';
import { assembledPencil } from '../../src/eigen/assembled-pencil.js';
import { columnsOf } from '../../src/eigen/columns.js';
import { copySquare } from '../../src/eigen/matrix-input.js';
import { diagonalMatrix } from '../../src/eigen/matrices.js';
import { part } from '../../src/eigen/space.js';
import { surfKernel } from '../../src/eigen/surf-kernels.js';
import { inWorkshop } from '../../src/eigen/workshop.js';
import { findEigenpairs, findModes, pageRank } from '../../src/index.js';
import { flat } from '../../src/vectors/flat.js';
import { fivePoint, fromDense, tridiagonal } from '../sparse/matrices.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, TWIN_TOLERANCE } from '../support/twins.js';
import { boxSpectrum, fivePointSpectrum, nearest, orthonormalityError, residualOf, valueError } from './truth.js';

describe('kernels agree with their twins', () => {
  /** Long enough for a sum in two steps, and no multiple of four. */
  const size = 2103;

  async function exercise(context, precision) {
    const stiffness = copySquare('matrix', tridiagonal(size, [-1, 3, -1])).matrix;
    const { pencil } = assembledPencil({
      stiffness,
      mass: diagonalMatrix(randomValues(size).map((value) => 2 + value)),
    });
    return inWorkshop(await backendFor(context, precision), precision, pencil, undefined, async (workshop) => {
      const { space, random } = workshop;
      const [x, image, scratch] = [0, 1, 2].map(() => space.block(12, 'block'));
      space.reserve(1024);
      await space.write(x, random);
      const tails = [x, image, scratch].map((block) => part(block, 1));
      const values = [...randomValues(8)];
      const { weighted, sizes } = await prepareResiduals(workshop)(
        tails[0],
        values,
        values.map(() => 4),
        tails[1],
        tails[2],
      );
      const grams = await space.gram(x, tails[1], weighted);
      await space.combine(
        x,
        columnsOf(12, 8, (i, j) => Math.sin(i + 3 * j)),
        tails[1],
        true,
      );
      await space.collect();
      const flatten = (columns) => columns.flatMap((column) => [...column]);
      return {
        sizes: sizes().flatMap(Object.values),
        grams: grams().flatMap(flatten),
        image: flatten(await space.read(image, 12)),
      };
    });
  }

  test.each(['f32', 'df64'])('on blocks, in %s', async (precision) => {
    const gpu = await exercise(await gpuContext('hardware'), precision);
    const cpu = await exercise(await cpuContext(), precision);
    expect(relativeError(gpu.sizes, cpu.sizes)).toBeLessThan(TWIN_TOLERANCE.f32);
    expect(relativeError(gpu.grams, cpu.grams)).toBeLessThan(TWIN_TOLERANCE[precision]);
    expect(relativeError(gpu.image, cpu.image)).toBeLessThan(TWIN_TOLERANCE[precision]);
  });

  test("in PageRank's step", () =>
    expectTwins('df64', (scope) => {
      const [followed, jumps, ranks] = [305, 301, 301].map((length, n) =>
        scope.upload('df64', randomValues(length, n)),
      );
      const params = { ...flat(scope, 301), size: 304, stride: 0.5 };
      const partials = scope.vector('f32', params.threads);
      const surf = scope.kernel(surfKernel, 'df64', params);
      return { run: () => surf({ followed, jumps, ranks, partials }), outputs: { ranks, partials } };
    }));
});

describe('on WebGPU', () => {
  test.each([
    ['f32', 1e-6, 1e-5],
    ['df64', 1e-12, 1e-11],
  ])('LOBPCG finds the modes of a square in %s, with a wait an iteration', async (precision, values, vectors) => {
    const context = await gpuContext('hardware');
    const before = context.stats();
    // As a function, the density hides that a formula knows the modes.
    const modes = await findModes(context, { grid: { size: [21, 21] } }, { count: 5, density: () => 1, precision });
    expect(modes.status).toBe('converged');
    expect(valueError(modes.values, boxSpectrum([21, 21]).slice(0, 5))).toBeLessThan(values);
    expect(orthonormalityError(modes.vectors, (u) => u.map((value) => value / 400))).toBeLessThan(vectors);
    expect(modes.iterations).toBeLessThan(25);
    expect(context.stats().readbacks - before.readbacks).toBeLessThanOrEqual(modes.iterations + 4);
    expect(context.stats().liveBuffers).toBe(before.liveBuffers);
  });

  test('shift and invert reaches an eigenvalue that it is given exactly', async () => {
    const [matrix, spectrum] = [fivePoint(13, 11), fivePointSpectrum(13, 11)];
    const pairs = await findEigenpairs(await gpuContext('hardware'), matrix, {
      count: 3,
      near: spectrum[40],
      precision: 'df64',
    });
    expect(pairs.status).toBe('converged');
    expect(valueError(pairs.values, nearest(spectrum, spectrum[40], 3))).toBeLessThan(1e-12);
    expect(residualOf(matrix, pairs)).toBeLessThan(1e-10);
  });

  test('PageRank is that of the textbook', async () => {
    const links = fromDense([
      [0, 1, 1, 1],
      [0, 0, 1, 1],
      [1, 0, 0, 0],
      [1, 0, 1, 0],
    ]);
    const { ranks, converged } = await pageRank(await gpuContext('hardware'), links, { damping: 1, precision: 'df64' });
    expect(converged).toBe(true);
    expect(relativeError(ranks, [12 / 31, 4 / 31, 9 / 31, 6 / 31])).toBeLessThan(1e-12);
  });
});
