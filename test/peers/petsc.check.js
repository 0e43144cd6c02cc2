// --engine petsc, with real ranks and with a mock launcher.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readNpy, writeMatrixMarket, writeNpy, writeVtk } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { aptInstall, mayUseApt } from '../../scripts/system/apt.js';
import { findProgram } from '../../scripts/system/processes.js';
import { root } from '../../scripts/vite/source.js';
import { folderWith } from './petsc.js';

if (!(existsSync('/usr/lib/python3/dist-packages/petsc4py.pth') && findProgram('mpiexec')) && (await mayUseApt())) {
  for (const name of ['python3-petsc4py', 'mpi-default-bin']) await aptInstall(name);
}

const valuesIn = async ({ cwd }, name) => (await readNpy(await readFile(join(cwd, name)))).values;
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const errorOf = (values, truth) => peak(values.map((value, n) => value - truth[n])) / peak(truth);
const matrixOf = (rows) =>
  `%%MatrixMarket matrix array real general\n${rows.length} ${rows.length}\n${rows.flatMap((_, j) => rows.map((row) => row[j])).join('\n')}`;

const size = [20, 18, 22];
const POCKET = {
  'p.json': {
    grid: { size },
    coefficient: { file: 'k.npy' },
    solid: 'abs(hypot(x - 0.5, y - 0.5, z - 0.5) - 0.28) < 0.06',
    fixed: { where: 'hypot(x - 0.9, y - 0.9) < 0.1', value: '1 + z' },
    boundary: { xMin: { type: 'robin', alpha: '1 + y', value: 'z' }, default: { type: 'neumann', value: 0.1 } },
    rhs: '3 + 40 * x * z',
  },
  'k.npy': writeNpy(
    new Float32Array(20 * 18 * 22).map((_, n) => 1 + (n % 7) ** 3),
    size,
  ),
};

describe('real ranks', () => {
  test.each(['1', '2'])('%s agree with our f64 solve, with masks, Robin sides and a sealed pocket', async (ranks) => {
    const folder = await folderWith(POCKET);
    const ours = await folder.start(['p.json', '--backend', 'cpu', '--precision', 'f64', '--out', 'ours.npy']).result;
    const theirs = await folder.solve('p.json', '--ranks', ranks, '--out', 'u.npy');
    expect(theirs).toMatchObject({ exit: 0, ranks: Number(ranks), method: 'cg', preconditioner: 'boomeramg' });
    expect(theirs.iterations).toBeLessThan(40);
    expect(theirs.rhsShift).toBeCloseTo(ours.rhsShift, 10);
    expect(errorOf(await valuesIn(folder, 'u.npy'), await valuesIn(folder, 'ours.npy'))).toBeLessThan(1e-11);
    await folder.expectOnly('ours.npy', 'u.npy');
  });

  test.each([
    {
      description: 'hundreds of pockets on a torus, at a contrast of 1e9',
      grid: { size: [90, 80], centering: 'cell' },
      boundary: { type: 'periodic' },
      solid: 'sin(1e5 * x * y) > 0.2',
      coefficient: '1 + 1e9 * (hypot(x - 0.5, y - 0.5) < 0.2)',
      rhs: 'sin(40 * x) + y',
    },
    {
      description: 'a floating ring and an insulating ball, on a cylindrical grid',
      grid: { size: [33, 41], coordinates: 'cylindrical' },
      shapes: [
        { distance: 'hypot(x - 0.6, y - 0.7) - 0.15', condition: { type: 'floating', flux: 2 } },
        { distance: 'hypot(x, y - 0.3) - 0.2', condition: { type: 'neumann', value: 1 } },
      ],
      boundary: { type: 'neumann' },
      rhs: 'y',
    },
    {
      description: 'a cantilever on a column',
      kind: 'plate',
      grid: { size: [21, 17] },
      edges: { xMin: 'clamped', xMax: 'free', yMin: 'free', yMax: 'free' },
      rigidity: 1,
      supports: [{ x: 0.83, y: 0.3 }],
      rhs: 1,
    },
  ])('solve $description', async (problem) => {
    const { exit, verification } = await (
      await folderWith({ 'p.json': problem })
    ).solve('p.json', '--ranks', '2', '--verify');
    expect(exit).toBe(0);
    expect(verification.error).toBeLessThan(1e-9);
  });

  test('solve an insulated mesh of quadratic elements', async () => {
    const nodes = '$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.4 0.3 0\n$EndNodes';
    const elements = '$Elements\n4\n1 2 0 1 2 5\n2 2 0 2 3 5\n3 2 0 3 4 5\n4 2 0 4 1 5\n$EndElements';
    const folder = await folderWith({
      'm.msh': `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}\n${elements}\n`,
      'p.json': { kind: 'mesh', mesh: { file: 'm.msh' }, order: 2, rhs: 'x' },
    });
    const { verification, rhsShift } = await folder.solve('p.json', '--ranks', '2', '--verify', '--out', 'u.vtu');
    expect(verification.error).toBeLessThan(1e-12);
    expect(rhsShift).toBeCloseTo(0.5, 12);
    await folder.expectOnly('u.vtu');
  });

  test('solve a matrix that is not symmetric, on more ranks than it has rows', async () => {
    const rows = [
      [0, 2],
      [-1, 3],
    ];
    const folder = await folderWith({ 'A.mtx': matrixOf(rows), 'b.mtx': writeMatrixMarket([4, 5]) });
    const result = await folder.solve('A.mtx', '--rhs', 'b.mtx', '--ranks', '3', '--out', 'x.npy');
    expect(result).toMatchObject({ exit: 0, method: 'gmres' });
    expect(errorOf(await valuesIn(folder, 'x.npy'), [1, 2])).toBeLessThan(1e-14);
  });

  test('do not call a singular matrix solved whose right-hand side has no solution', async () => {
    const rows = [
      [1, -1],
      [-1, 1],
    ];
    const folder = await folderWith({ 'A.mtx': matrixOf(rows), 'b.mtx': writeMatrixMarket([2, -1]) });
    expect(await folder.solve('A.mtx', '--rhs', 'b.mtx')).toMatchObject({ exit: 1, status: 'precision-limit' });
  });

  test('stop at a tolerance, or at a count with no output', async () => {
    const folder = await folderWith(POCKET);
    const { residuals } = await folder.solve('p.json', '--rtol', '1e-5');
    expect(residuals.findIndex((residual) => residual <= 1e-5 * residuals[0])).toBe(residuals.length - 1);
    const stopped = await folder.solve('p.json', '--max-iterations', '2', '--out', 'u.npy');
    expect(stopped).toMatchObject({ exit: 1, status: 'max-iterations', iterations: 2 });
    await folder.expectOnly();
  });

  test.each(['a rank is killed', 'the command is interrupted'])('leave nothing when %s', async (event) => {
    const folder = await folderWith({ 'p.json': { grid: { size: [64, 64, 64] }, rhs: 1 } });
    const { child, result } = folder.start(['p.json', '--engine', 'petsc', '--ranks', '2', '--out', 'u.npy']);
    let ranks = [];
    for (; ranks.length < 2; await sleep(50)) {
      ranks = (await folder.processes()).filter(({ words }) => words[1].endsWith('driver.py') && words[2] === 'solve');
    }
    if (event === 'a rank is killed') process.kill(ranks[1].id, 'SIGKILL');
    else child.kill('SIGINT');
    expect((await result).exit).toBe(event === 'a rank is killed' ? 1 : 130);
    await folder.expectOnly();
  });
});

describe('a mock launcher', () => {
  const mock = (behaviour) => {
    const launcher = `'${process.execPath}' "${root}test/support/mock-launcher.js" ${behaviour}`;
    return ['p.json', '--ranks', '2', '--python', 'true', '--launcher', launcher];
  };
  const SMALL = { 'p.json': { grid: { size: [9, 9] }, rhs: 1 } };

  test('gives every format whole, across slabs and pieces', async () => {
    const grid = { size: [70, 61, 67], spacing: 1, centering: 'cell' };
    const folder = await folderWith({ 'p.json': { grid, solid: 'x < 3', rhs: 'x + 100 * y + 10000 * z' } });
    const names = ['u.npy', 'u.vti', 'u.csv', 'u.mtx', 'u.png'];
    await folder.solve(...mock('copies'), ...names.flatMap((name) => ['--out', name]));
    const u = new Float64Array(70 * 61 * 67).map((_, n) =>
      n % 70 < 3 ? 0 : 5050.5 + (n % 70) + 100 * (Math.floor(n / 70) % 61) + 10000 * Math.floor(n / 70 / 61),
    );
    const csv = Array.from({ length: 61 * 67 }, (_, row) => `${u.subarray(70 * row, 70 * row + 70)}\n`).join('');
    for (const [n, content] of [writeNpy(u, grid.size), writeVtk(grid, { u }), csv, writeMatrixMarket(u)].entries()) {
      expect((await readFile(join(folder.cwd, names[n]))).equals(Buffer.from(content)), names[n]).toBe(true);
    }
    await folder.expectOnly(...names);
  });

  test.each([
    [mock('apart'), 2, '2 MPI communicators of 1'],
    [mock('no-hypre'), 2, '--download-hypre'],
    [mock('complex'), 2, 'real double precision'],
    [mock('silent'), 1, 'no rank answered'],
    [mock('no-solution'), 1, 'no whole solution'],
    [mock('fails'), 1, 'rank 1 ran out of memory'],
    [['p.json', '--python', 'false'], 2, 'install python3-petsc4py'],
    [['p.json', '--launcher', 'no-such-launcher; touch x'], 2, 'no such program'],
    [['p.json', '--scratch', 'missing'], 2, 'Name another --scratch'],
  ])('that goes wrong is explained, and leaves nothing: %#', async (args, exit, words) => {
    const folder = await folderWith(SMALL);
    expect(await folder.solve(...args, '--out', 'u.npy')).toMatchObject({
      exit,
      stderr: expect.stringContaining(words),
    });
    await folder.expectOnly();
  });

  test.each([
    ['SIGTERM', 143, 'writing', 'copies', 'matrix.dat', 200],
    ['SIGHUP', 129, 'solving', 'hangs', 'hanging', 9],
    ['SIGINT', 130, 'reading back', 'copies', '.part', 80],
  ])('is ended by %s, with code %i, while %s', async (signal, exit, _, behaviour, sign, n) => {
    const folder = await folderWith({ 'p.json': { grid: { size: [n, n, n] }, rhs: 'sin(x + y)' } });
    const { child, result } = folder.start([
      ...mock(behaviour),
      '--engine',
      'petsc',
      '--out',
      'u.csv',
      '--out',
      'u.mtx',
    ]);
    await folder.until(sign);
    child.kill(signal);
    expect((await result).exit).toBe(exit);
    await folder.expectOnly();
  });
});
