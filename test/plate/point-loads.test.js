import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pointLoads } from '../../src/index.js';
import { failureOf } from '../support/numbers.js';

const nonzero = (field) => Object.fromEntries([...field.entries()].filter(([, value]) => value !== 0));
const square = { size: [5, 5] };

describe('pointLoads', () => {
  test('divides by the control area, which is halved on an edge and again at a corner', () => {
    const loads = [0.5, 0, 1].map((x, at) => ({ x, y: at < 2 ? 0.5 : 1, force: 2 }));
    expect(nonzero(pointLoads(square, loads))).toEqual({ 12: 32, 10: 64, 24: 128 });
  });

  test('adds loads that share points, and gives zeros for none', () => {
    const load = { x: 0.375, y: 0.25, force: 1 };
    expect(nonzero(pointLoads(square, [load, load]))).toEqual({ 6: 16, 7: 16 });
    expect(pointLoads(square, [])).toEqual(new Float64Array(25));
  });

  test('keeps the total force and its position', () => {
    const size = fc.integer({ min: 3, max: 20 });
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const property = fc.property(size, size, share, share, (nx, ny, s, t) => {
      const [x, y] = [-1 + 3 * s, 5 + 0.1 * t];
      const domain = [
        [-1, 2],
        [5, 5.1],
      ];
      const [hx, hy] = [3 / (nx - 1), 0.1 / (ny - 1)];
      const sums = [0, 0, 0];
      pointLoads({ size: [nx, ny], domain }, [{ x, y, force: 7 }]).forEach((pressure, index) => {
        const [i, j] = [index % nx, Math.floor(index / nx)];
        const force = pressure * hx * hy * (i % (nx - 1) ? 1 : 0.5) * (j % (ny - 1) ? 1 : 0.5);
        [1, -1 + i * hx, 5 + j * hy].forEach((arm, at) => (sums[at] += force * arm));
      });
      [7, 7 * x, 7 * y].forEach((expected, at) => expect(sums[at]).toBeCloseTo(expected, 11));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('wraps round a periodic axis', () => {
    const boundary = { xMin: { type: 'periodic' }, xMax: { type: 'periodic' } };
    const at = (x, centering) => pointLoads({ size: [4, 5], centering }, [{ x, y: 0.5, force: 1 }], { boundary });
    expect(nonzero(at(0.875))).toEqual({ 8: 8, 11: 8 });
    expect(nonzero(at(1))).toEqual({ 8: 16 });
    expect(nonzero(at(0, 'cell'))).toEqual({ 8: 10, 11: 10 });
  });

  test('gives a force beside the side of a cell grid to the nearest cells', () => {
    const field = pointLoads({ size: [4, 4], centering: 'cell' }, [{ x: 0.01, y: 0.5, force: 1 }]);
    expect(nonzero(field)).toEqual({ 4: 8, 8: 8 });
  });

  test('accepts a load on an edge whose position was rounded', () => {
    const field = pointLoads({ size: [4, 4], spacing: 0.3 }, [{ x: 0.9, y: 0, force: 1 }]);
    expect(field[3]).toBeCloseTo(4 / 0.09, 10);
  });

  test.each([
    [square, [{ x: 1.01, y: 0.5, force: 1 }], undefined, /loads\[0\]\.x is 1.01, which is off the plate.*0 to 1/],
    [square, [{ x: 0, y: -1e-9, force: 1 }], undefined, /loads\[0\]\.y .*off the plate/],
    [square, [{ x: 0, y: NaN, force: 1 }], undefined, /loads\[0\]\.y must be a finite number/],
    [square, [{ x: 0, y: 0 }], undefined, /loads\[0\]\.force/],
    [square, [{ x: 0, y: 0, force: 1e308 }], undefined, /overflows/],
    [square, [{ x: 0, y: 0, z: 0, force: 1 }], undefined, /no option 'z'/],
    [square, [null], undefined, /loads\[0\] must be an object/],
    [square, { x: 0, y: 0, force: 1 }, undefined, /loads must be an array/],
    [square, [], { edges: 'clamped' }, /no option 'edges'/],
    [{ size: [5, 5, 5] }, [], undefined, /2D grid/],
  ])('refuses bad input %#', async (grid, loads, options, message) => {
    const error = await failureOf(() => pointLoads(grid, loads, options));
    expect(error.code).toBe('invalid-input');
    expect(error.message).toMatch(message);
  });
});
