// The slabs that go to PETSc, laid end to end, against the whole system. No PETSc is needed.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeNpy } from 'gridsolve';
import { afterAll, expect, test } from 'vitest';
import { gridSystem } from '../../src/cli/petsc/grid-system.js';
import { OpenFiles } from '../../src/cli/petsc/open-file.js';
import { Regions } from '../../src/cli/petsc/regions.js';
import { volumeAt } from '../../src/discretisation/discretisation.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { assembleUnshifted } from '../../src/grid/assemble.js';

const folder = mkdtempSync(join(tmpdir(), 'gridsolve-slabs-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** In the thinnest slabs. */
async function joinSlabs(problem, rhs) {
  const [files, regions] = [new OpenFiles(), new Regions()];
  const whole = { columns: [], values: [], rhs: [], sources: [], held: [], volume: [], pieces: [] };
  try {
    for await (const slab of (await gridSystem({ problem, rhs }, files, 'p.json', 1)).slabs(
      new AbortController().signal,
    )) {
      const parts = { ...slab, pieces: regions.add(slab) };
      for (const key in whole) whole[key].push(...parts[key]);
    }
  } finally {
    files.close();
  }
  return { ...whole, labels: whole.pieces.map(regions.finish().label) };
}

function expectClose(found, expected) {
  const scale = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(found).toHaveLength(expected.length);
  expect(found.findIndex((value, n) => !(Math.abs(value - expected[n]) <= 1e-11 * scale))).toBe(-1);
}

async function expectWholeSystem(problem, rhs) {
  const slabs = await joinSlabs(problem, rhs);
  const system = discretise(describeProblem(problem));
  const { matrix, rhs: b, indices, padded } = assembleUnshifted(system, rhs);
  expect(slabs.columns).toEqual([...matrix.columnIndices]);
  expectClose(slabs.values, matrix.values);
  expectClose(slabs.rhs, b);
  const [held, sources] = [0, -1].map((value) => Array(system.grid.points).fill(value));
  indices.forEach((index, row) => (sources[index] = row));
  system.held.indices.forEach((index, n) => ([held[index], sources[index]] = [system.held.values[n], -1]));
  expect(slabs.sources).toEqual(sources);
  expect(slabs.held).toEqual(held);
  expectClose(
    slabs.volume,
    Array.from(padded, (at) => volumeAt(system.stencil(), at)),
  );
  const labels = Array.from(padded, (at) => system.regions().labels[at] ?? 0);
  expect(slabs.labels).toEqual(labels.map((label, row) => (label && labels.indexOf(label) === row ? -label : label)));
}

/** The last bit of a coordinate changes it altogether. */
const noise = (seed) => (x, y, z) => Math.abs(Math.sin(1e17 * (seed + x + 2.1 * y + 3.3 * z)));
const below = (share, seed) => (x, y, z) => Number(noise(seed)(x, y, z) < share);

const condition = fc.constantFrom(
  { type: 'dirichlet', value: noise(1) },
  { type: 'neumann', value: noise(2) },
  { type: 'neumann' },
  { type: 'robin', alpha: noise(3), value: noise(4) },
);
const periodic = fc.constant([{ type: 'periodic' }, { type: 'periodic' }]);
const axis = fc.record({
  n: fc.integer({ min: 3, max: 9 }),
  sides: fc.oneof(fc.tuple(condition, condition), periodic),
});

test('slabs give the rows, held values and singular regions of the whole grid', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(axis, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('node', 'cell'),
      fc.boolean(),
      fc.constantFrom(0, 0.3, 0.6),
      fc.constantFrom(0, 0.05),
      (axes, centering, bySpacing, solid, fixed) => {
        const extent = bySpacing ? { spacing: 0.3 } : { domain: axes.map((_, n) => [-0.7 - n, 1.3]) };
        const sides = axes.flatMap(({ sides }, n) => sides.map((side, end) => ['xyz'[n] + ['Min', 'Max'][end], side]));
        const problem = {
          grid: { size: axes.map(({ n }) => n), centering, ...extent },
          boundary: Object.fromEntries(sides),
          coefficient: (x, y, z) => 0.1 + noise(5)(x, y, z),
          reaction: below(fixed, 6),
          solid: below(solid, 7),
          fixed: { where: below(fixed, 8), value: noise(9) },
        };
        return expectWholeSystem(problem, noise(10));
      },
    ),
    { seed: 19, numRuns: 100 },
  ));

test.each([{ type: 'periodic' }, { default: { type: 'neumann', value: 1 }, yMin: { type: 'dirichlet' } }, undefined])(
  'a window keeps the boundary %j',
  (boundary) => expectWholeSystem({ grid: { size: [4, 7] }, boundary }, 1),
);

const ball = (radius, y0) => (x, y, z) => Math.hypot(x - 0.5, y - y0, z && z - 0.5) - radius;
const value = (x, y) => 1 + x * y;
const SHAPES = [
  { distance: ball(0.3, 0.61), condition: { type: 'dirichlet', value } },
  { distance: ball(0.37, 2.03), condition: { type: 'neumann', value } },
  { distance: (x, y) => Math.abs(ball(0.36, 3.1)(x, y, 0)) - 0.1, condition: { type: 'neumann' } },
  {
    distance: (x, y) => Math.min(ball(0.2, 0.05)(x, y, 0), ball(0.2, 4.05)(x, y, 0)),
    condition: { type: 'robin', alpha: value, value },
  },
];

test.each([
  ['on nodes', {}, { type: 'robin', alpha: 1 }],
  ['on a periodic cell grid', { centering: 'cell' }, { type: 'periodic' }],
  ['on a cylindrical grid', { coordinates: 'cylindrical' }, { type: 'dirichlet', value }],
])('shapes come along, %s', (_, more, boundary) => {
  const domain = [
    [0, 1],
    [0, 4],
  ];
  return expectWholeSystem({ grid: { size: [17, 67], domain, ...more }, boundary, shapes: SHAPES }, value);
});

test('shapes are judged on the whole grid', async () => {
  const withShape = (distance) =>
    joinSlabs({ grid: { size: [9, 41] }, shapes: [{ distance, condition: { type: 'neumann' } }] }, 1);
  await expect(withShape(() => 1)).rejects.toThrow('does not resolve shapes[0]');
  await expect(withShape(() => -1)).rejects.toThrow('cover every point');
  await expect(withShape((x, y) => Math.abs(y - 0.5) - 0.005)).rejects.toThrow('thinner than a cell');
  await expect(withShape((x, y) => (y > 0.91 && y < 0.92 ? NaN : 0.905 - y))).rejects.toThrow(/NaN at \(.*, 0\.9125/);
});

function save(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return { path: join(folder, name), name, format: 'npy', key: 'rhs' };
}

test.each([[[7]], [[4, 7]], [[3, 4, 7]], [[3, 1, 7]]])(
  'a .npy file of size %j is read by planes, in any order',
  async (size) => {
    const problem = { grid: { size, centering: 'cell' }, boundary: { type: 'periodic' } };
    const [nx, ny = 1, nz = 1] = size;
    const values = new Float32Array(nx * ny * nz).map((_, n) => n + 1);
    const transposed = values.map(
      (_, n) => values[Math.floor(n / nz / ny) + nx * ((Math.floor(n / nz) % ny) + ny * (n % nz))],
    );
    const other = Buffer.from(writeNpy(transposed, size));
    other.write('True ', other.indexOf('False'));
    other.write('>', other.indexOf('<f4'));
    other.subarray(-values.byteLength).swap32();
    for (const bytes of [writeNpy(values, size), other]) {
      expect((await joinSlabs(problem, save('f.npy', bytes))).rhs).toEqual([...values]);
    }
  },
);

test('bad input is named as on the whole grid', async () => {
  const grid = { size: [5, 9] };
  const coefficient = (x, y) => (x === 0.5 && y === 0.75 ? -1 : 1);
  await expect(joinSlabs({ grid, coefficient }, 1)).rejects.toThrow('coefficient is -1 at point (2, 6), index 32');
  const bytes = writeNpy(new Float64Array(45), [5, 9]);
  await expect(joinSlabs({ grid }, save('short.npy', bytes.subarray(0, -8)))).rejects.toThrow(/short.npy.*cut short/);
  await expect(joinSlabs({ grid: { size: [9, 5] } }, save('f.npy', bytes))).rejects.toThrow(/\(9, 5\).*\(5, 9\)/);
  await expect(joinSlabs({ grid: { size: [1e4, 1e4, 9] } }, 1)).rejects.toThrow('one plane has 100000000');
});
