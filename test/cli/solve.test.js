// Each kind of problem, from its file to its outputs, against exact solutions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readGmsh, readMatrixMarket, writeMatrixMarket, writeNpy, writeVtk } from 'gridsolve';
import { interpolateViridis } from 'd3-scale-chromatic';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { root } from '../../scripts/vite/source.js';
import { ticksOf } from '../../src/cli/picture/figure.js';
import { progressBar } from '../../src/cli/report/progress-bar.js';
import { expectRefusal, useFolder } from './command.js';

const { write, read, list, run, attempt, solve } = useFolder();
const sample = (name) => join(root, 'examples/problems', name);
const near = (values, digits = 10) => Array.from(values, (value) => expect.closeTo(value, digits));
const tabulate = ([nx, ny], at) => Array.from({ length: nx * ny }, (_, n) => at(n % nx, Math.floor(n / nx)));

/** The level, from 0 to 1, at a share of the way across and up the plot; undefined where it is grey. */
function levelsOf(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  const rgb = (x, y) => [...data.subarray(4 * (x + width * y), 4 * (x + width * y) + 3)];
  const isDark = (x, y) => rgb(x, y).every((channel) => channel === 34);
  // The axes are the only long dark lines.
  const bottom = [...Array(height).keys()].findLast((y) => [150, 170, 200].every((x) => isDark(x, y)));
  const left = [...Array(width).keys()].find((x) => [60, 100, 150].every((y) => isDark(x, y)));
  const right = [...Array(width).keys()].find((x) => x > left && !isDark(x, bottom));
  const top = [...Array(height).keys()].find((y) => isDark(left, y));
  const scale = Array.from({ length: 256 }, (_, n) => interpolateViridis(n / 255));
  return (across, up) => {
    const colour = rgb(Math.round(left + across * (right - left)), Math.round(bottom - up * (bottom - top)));
    const index = scale.indexOf(`#${Buffer.from(colour).toString('hex')}`);
    return index < 0 ? undefined : index / 255;
  };
}

const SIZE = [5, 4];
const GRID = { size: SIZE, spacing: 1 };

test('a grid: every output has the same values, the same way round', async () => {
  const boundary = { type: 'dirichlet', value: 'x^2 + 10 * y' };
  const outs = ['u.CSV', 'u.mtx', 'u.vti', 'u.png'];
  const result = await solve({ grid: GRID, boundary, rhs: -2 }, '--verify', ...outs.flatMap((out) => ['-o', out]));
  const { values } = result;
  expect([...values]).toEqual(near(tabulate(SIZE, (i, j) => i * i + 10 * j)));
  expect(result).toMatchObject({ format: 'gridsolve-result', version: 1, backend: 'cpu', converged: true, size: SIZE });
  expect(result).toMatchObject({ range: [0, 46], verification: { ok: true }, outputs: ['u.npy', ...outs] });
  expect(read('u.CSV', 'utf8')).toBe([0, 5, 10, 15].map((at) => `${values.slice(at, at + 5).join()}\n`).join(''));
  expect((await readMatrixMarket(read('u.mtx'))).values).toEqual(values);
  expect(read('u.vti').equals(writeVtk(GRID, { u: values }))).toBe(true);
  const level = levelsOf(read('u.png'));
  expect([level(0.25, 2 / 3), level(0.75, 1 / 3)]).toEqual(near([21 / 46, 19 / 46], 1.7));
  expect(list().filter((name) => name.startsWith('.'))).toEqual([]);
});

test('fields come from .npy, .csv and .png files beside the problem', async () => {
  write(
    'in/c.npy',
    writeNpy(
      tabulate(SIZE, (i, j) => 1 + i + 2 * j),
      SIZE,
    ),
  );
  write(
    'in/data/F.Csv',
    [0, 1, 2, 3].map((j) => [0, 1, 2, 3, 4].map((i) => 7 * (1 + i + 2 * j)).join(';')).join('\r\n'),
  );
  const data = Buffer.from(
    tabulate(SIZE, (i, row) => (i === 1 && row === 0 ? [255, 255, 255, 255] : [0, 0, 0, 255])).flat(),
  );
  write('in/m.png', PNG.sync.write({ width: 5, height: 4, data }));
  const files = { reaction: { file: 'c.npy' }, rhs: { file: 'data\\F.Csv' }, solid: { file: 'm.png' } };
  write('in/p.json', { grid: { ...GRID, centering: 'cell' }, boundary: { type: 'neumann' }, ...files });
  const { code, stdout } = await run('solve in/p.json --backend cpu --out u.csv --out u.png');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Adapter +none, so this ran on the CPU[^]*^Result +converged[^]*^Written +u\.csv\n +u\.png/m);
  const expected = tabulate(SIZE, (i, j) => (i === 1 && j === 3 ? 0 : 7));
  expect(read('u.csv', 'utf8').trim().split(/[,\n]/).map(Number)).toEqual(near(expected, 4));
  const level = levelsOf(read('u.png'));
  expect([level(0.3, 0.9), level(0.3, 0.1)]).toEqual([undefined, expect.any(Number)]);
});

test('a line with a Robin side, and a periodic box, are solved and drawn', async () => {
  const boundary = { xMax: { type: 'robin', alpha: 2, value: 9 } };
  const line = await solve({ grid: { size: [5] }, boundary }, '-o', 'line.png');
  expect([...line.values]).toEqual(near([0, 0.75, 1.5, 2.25, 3]));
  expect(levelsOf(read('line.png'))(0.5, 0.5)).toBeCloseTo(0.5, 1);

  const grid = {
    size: [4, 4, 4],
    domain: [
      [0, '2 * pi'],
      [0, 1],
      [0, 1],
    ],
  };
  const box = await solve({ grid, boundary: { type: 'periodic' }, rhs: '1 + sin(x) * 8 / pi^2' }, '-o', 'box.png');
  expect([...box.values.slice(0, 4)]).toEqual(near([0, 1, 0, -1]));
  expect(box.rhsShift).toBeCloseTo(1, 12);
  const level = levelsOf(read('box.png'));
  expect([level(0.25, 0.5), level(0.75, 0.5)]).toEqual(near([1, 0], 1.7));
});

test('shapes: the capacitance of a coaxial cable, and a floating shell in it', async () => {
  const cable = JSON.parse(readFileSync(sample('coaxial-cable.json'), 'utf8'));
  const shell = { distance: 'abs(hypot(x, y) - 0.55) - 0.1', condition: { type: 'floating' } };
  const grid = { ...cable.grid, size: [41, 41] };
  const { quantities } = await solve({ ...cable, grid, shapes: [...cable.shapes, shell] });
  const charge = (2 * Math.PI) / Math.log((0.45 / 0.25) * (0.9 / 0.65));
  expect(Object.values(quantities).map((flux) => flux / charge)).toEqual(near([1, -1, 0], 2));
});

test('a cylindrical grid, and an open boundary', async () => {
  const grid = { size: [5, 3], coordinates: 'cylindrical' };
  const rod = await solve({ grid, boundary: { yMin: { type: 'neumann' }, yMax: { type: 'neumann' } }, rhs: 4 });
  expect([...rod.values]).toEqual(near(tabulate(grid.size, (i) => 1 - (i / 4) ** 2)));
  const open = await solve(
    { grid: { size: [17, 17], spacing: 1 }, boundary: { type: 'open' }, rhs: 'x == 8 and y == 8' },
    '-o',
    'u.png',
    '-o',
    'u.vti',
  );
  expect(open.values[0]).toBeCloseTo(-Math.log(Math.hypot(8, 8)) / (2 * Math.PI), 3);
});

test("a plate: Navier's deflection, and columns that carry the whole load", async () => {
  const plate = { kind: 'plate', grid: { size: [17, 17] } };
  const rigidity = { youngsModulus: 12, poissonRatio: 0, thickness: '1 + 0 * x' };
  const { range } = await solve({ ...plate, edges: 'Simply Supported', rigidity, rhs: 1 });
  expect(range[1]).toBeCloseTo(0.00406, 4);

  const supports = [
    { x: 0, y: 0 },
    { x: 1, y: 0 },
    { x: 0, y: 1 },
  ];
  const rhs = { pressure: 2, pointLoads: [{ x: 0.25, y: 0.5, force: 8 }] };
  const { quantities } = await solve({ ...plate, edges: 'free', rigidity: 1, supports, rhs });
  expect(Object.values(quantities)).toEqual(near([2, 3, 5], 7));
});

test('a mesh: two layers in series, by names in any letter case', async () => {
  const boundary = {
    Ground: { type: 'dirichlet' },
    floor: { type: 'neumann', value: 2 },
    pipe: { type: 'dirichlet', value: '0.08 + (y - 0.04) / 2' },
  };
  const problem = {
    kind: 'mesh',
    mesh: sample('heated-pipe.msh'),
    coefficient: { SCREED: 4, insulation: 1 },
    boundary,
  };
  const { values, quantities } = await solve(problem, '-o', 'u.vtu', '-o', 'u.png');
  const mesh = await readGmsh(readFileSync(problem.mesh));
  const heights = mesh.points.filter((_, at) => at % 2);
  expect([...values]).toEqual(near(heights.map((y) => Math.min(2 * y, 0.06 + y / 2))));
  expect(quantities).toMatchObject({
    'flux of ground': expect.closeTo(-0.4, 9),
    'flux of floor': expect.closeTo(0.4, 9),
  });
  expect(read('u.vtu').equals(writeVtk(mesh, { u: values }))).toBe(true);
  const level = levelsOf(read('u.png'));
  expect([level(0.2, 0.2), level(0.5, 0.54)]).toEqual([expect.closeTo(0.4, 1.7), undefined]);
  expectRefusal(
    await attempt({ ...problem, coefficient: { scred: 4 } }),
    /p\.json: .*no such region. Did you mean 'screed'/,
  );
});

test.each([
  ['b.mtx', writeMatrixMarket(Array(12).fill(1))],
  ['b.npy', writeNpy(new Int32Array(12).fill(1), [1, 12])],
  ['b.csv', `weight\n${'1\n'.repeat(12)}`],
])('a matrix, with its right-hand side in %s', async (name, content) => {
  const flags = ['--rhs', write(name, content), ...'--precision f64 -o x.csv -o x.png'.split(' ')];
  expect((await run(['solve', sample('springs.mtx'), ...flags])).code).toBe(0);
  const stretched = Array.from({ length: 12 }, (_, n) => ((n + 1) * (24 - n)) / 2);
  expect(read('x.csv', 'utf8').trim().split('\n').map(Number)).toEqual(near(stretched));
});

test('without one, the solution is all ones', async () => {
  const { stdout } = await run(['solve', sample('springs.mtx'), '--json', '--precision=f64']);
  expect(JSON.parse(stdout)).toMatchObject({
    range: near([1, 1]),
    errors: { 'the solution of all ones': expect.closeTo(0, 12) },
  });
});

test("flags overrule the file's options, and a solve that does not converge writes nothing", async () => {
  const problem = {
    grid: { size: [9, 9] },
    rhs: 'x',
    options: { method: 'cg', preconditioner: 'jacobi', maxIterations: 2 },
  };
  write('old.csv', 'kept');
  const { code, stdout, stderr } = await attempt(problem, '--json', '-o', 'old.csv');
  expect([code, read('old.csv', 'utf8')]).toEqual([1, 'kept']);
  expect(JSON.parse(stdout)).toMatchObject({ converged: false, status: 'max-iterations', iterations: 2, outputs: [] });
  expect(stderr).toMatch(/^Error: The solve did not converge/);
  expect(await solve(problem, '--max-iterations', '99')).toMatchObject({ method: 'cg', preconditioner: 'jacobi' });
  expect(await solve(problem, '--method', 'FFT')).toMatchObject({ method: 'fft' });
  expect(await solve({ ...problem, options: {} }, '--preconditioner', 'ssor')).toMatchObject({ method: 'cg' });
  const tooFine = await attempt({ ...problem, options: {} }, '--tolerance', '1e-14');
  expect(tooFine).toMatchObject({ code: 1, stderr: expect.stringMatching(/--precision df64/) });
});

test.each([
  [
    [0, 1],
    ['0', '0.2', '0.4', '0.6', '0.8', '1'],
  ],
  [
    [-3e-9, 4.321e-9],
    ['-3e-9', '-2e-9', '0', '2e-9', '4.32e-9'],
  ],
  [
    [1000, 1000.004],
    ['1000', '1000.001', '1000.002', '1000.003', '1000.004'],
  ],
  [[7, 7], ['7']],
])('a scale over %j is labelled', (range, labels) => {
  expect(ticksOf(range, 300, 50, true).map(({ label }) => label)).toEqual(labels);
});

test.each([
  [
    true,
    [/^\rSolving █{10}░{10} {2}50% {2}iteration 600, residual 1\.0e-3/, /iteration 800/, /iteration 2700/, /^\r\W\[K$/],
  ],
  [false, [/iteration 600.*\n$/, /iteration 2700.*\n$/]],
])('the progress bar waits, then redraws at its own pace (terminal: %s)', (isTTY, expected) => {
  const written = [];
  let time = 0;
  const bar = progressBar({ isTTY, write: (text) => written.push(text) }, () => time);
  for (time of [0, 400, 600, 650, 800, 2700])
    bar.show({ label: 'Solving', fraction: 0.5, iteration: time, residual: 1e-3 });
  bar.clear();
  expect(written).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
