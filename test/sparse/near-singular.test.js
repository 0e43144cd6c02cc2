import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/index.js';
import { findFloating } from '../../src/sparse/accuracy/floating.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { residualNorm } from './matrices.js';
import { solveOnce } from './solve-once.js';
import { rectangular } from './spectral-matrices.js';

const fromText = (text) => rectangular(text.split(';').map((row) => row.trim().split(' ').map(Number)));
const solve = async (matrix, ...rest) => solveOnce(await cpuContext(), matrix, ...rest);

test.each(['auto', 'cg', 'minres', 'gmres', 'bicgstab', 'bicg'])(
  'with %s, rounding does not meet a tolerance that no x can',
  async (method) => {
    for (const precision of ['f32', 'df64', 'f64']) {
      for (const text of ['1 2; 2 4', '1 3; 3 9', '4 6; 6 9']) {
        expect((await solve(fromText(text), { method, precision }, [1, 1], { rtol: 1e-6 })).converged).toBe(false);
      }
    }
  },
);

test('a residual that rounding hid is reported', async () => {
  const matrix = fromText('1 2; 2 4');
  const { status, solution, residuals } = await solve(matrix, {}, [1, 1], { rtol: 1e-6 });
  expect(status).toBe('precision-limit');
  expect(residuals.at(-1)).toBeCloseTo(residualNorm(matrix, solution, [1, 1]), 6);
});

describe('a Laplacian', () => {
  test.each([0, 1e4])('with a leak of two ulps has no free constant, from a guess of %d', async (initial) => {
    const [w, leak] = [1e6, 2 ** -32];
    const matrix = fromText(`${w + 1 + leak} ${-w} -1; ${-w} ${w} 0; -1 0 1`);
    for (const precision of ['f32', 'df64', 'f64']) {
      const result = await solve(matrix, { precision }, [leak - w - 2, w, 2], { initial });
      const error = relativeError(result.solution, [1, 2, 3]);
      expect(result.errorEstimate).toBeGreaterThanOrEqual(error);
      expect(result.converged && error > 1e-2).toBe(false);
    }
  });

  test('from assemble floats, whatever its rounding', () => {
    for (let seed = 0; seed < 500; seed++) {
      const size = [2 + (seed % 2), 2 + (seed % 5 === 0), 2].slice(0, 2 + (seed % 7 < 3));
      const { matrix } = assemble(
        {
          grid: { size, spacing: size.map((_, axis) => 1.1 + Math.sin(seed * (axis + 1))), centering: 'cell' },
          boundary: { type: seed % 3 ? 'periodic' : 'neumann' },
          coefficient: seed % 11 < 5 ? 0.1 * (seed + 1) : (x, y) => Math.exp(5 * Math.sin(seed + 7 * x + 3 * y)),
        },
        0,
      );
      for (const values of [
        matrix.values,
        matrix.values.map((value) => 0.3 * value),
        Float32Array.from(matrix.values),
      ]) {
        const snapshot = takeSnapshot({ ...matrix, values }, 'f64');
        expect(findFloating(snapshot.matrix, snapshot.roundoff), `seed ${seed}`).toBeDefined();
      }
    }
  });

  test('of two points, or of one, is solved by CG', async () => {
    expect(await solve(fromText('1 -1; -1 1'), {}, [1, -1])).toMatchObject({ status: 'converged', method: 'cg' });
    expect((await solve(fromText('2 0; 0 0'), {}, [2, 0])).status).toBe('converged');
  });

  test.each([{}, { rtol: 1e-6 }, { maxIterations: 1 }])('with no solution has no estimate, given %o', async (stop) => {
    const result = await solve(fromText('1 -1; -1 1'), { method: 'cg', preconditioner: 'amg' }, [1, -0.999], stop);
    expect(result).toMatchObject({ converged: false, errorEstimate: Infinity });
  });
});

describe.each(['f32', 'df64', 'f64'])('LSQR in %s', (precision) => {
  test.each([20, 24, 30, 36, 42])('does not take a singular value of 2^-%i for 0', async (bits) => {
    const e = 2 ** -bits;
    const tall = fromText(`1 1; 1 ${1 + e}; 1 ${1 - e}`);
    for (const [matrix, b, x] of [
      [tall, [1, 2, 0], [1 - 1 / e, 1 / e]],
      [tall, [2, 2 + 2 * e, 2 - 2 * e], [0, 2]],
      [fromText(`1 1 1; 1 ${1 + e} ${1 - e}`), [3, 3 + 2 * e], [1, 2, 0]],
    ]) {
      const { converged, solution } = await solve(matrix, { precision }, b);
      expect(converged && relativeError(solution, x) > 1e-2).toBe(false);
    }
  });

  test('keeps the least norm where the columns are equal', async () => {
    const { status, solution } = await solve(fromText('1 1; 1 1; 1 1'), { precision }, [1, 2, 0]);
    expect(status).toBe('converged');
    expect(relativeError(solution, [0.5, 0.5])).toBeLessThan(1e-6);
  });
});

test('LSQR names the methods that take a preconditioner', async () => {
  const failure = await failureOf(solve(fromText('2'), { method: 'lsqr', preconditioner: 'amg' }, [1]));
  expect(failure.message).toMatch(/'cg', 'minres'/);
});
