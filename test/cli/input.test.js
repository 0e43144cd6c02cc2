import { EventEmitter } from 'node:events';
import { linkSync, mkdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { writeNpy } from 'gridsolve';
import { expect, test, vi } from 'vitest';
import manifest from '../../package.json';
import { expectRefusal, useFolder } from './command.js';

const { folder, write, read, list, run, attempt } = useFolder();
const grid = { size: [5, 4] };
const ones = new Float64Array(20).fill(1);

write('k.npy', writeNpy(ones, [5, 4]));
write('turned.npy', writeNpy(ones, [4, 5]));
write('flat.npy', writeNpy(ones, [20]));
write('hole.npy', writeNpy(ones.with(7, NaN), [5, 4]));
write('four.csv', '1\n5\n2\n7\n');
write('disc.geo', 'Point(1) = {0, 0, 0};');
write('pickle.npy', Buffer.from('\x80\x04}.', 'latin1'));
write('k.png', 'no picture');
write('good.json', { grid, coefficient: { file: 'k.npy' }, rhs: 1 });
write('other.json', '{ "name": "a package" }');
write('A.mtx', '%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 1\n');
write('empty.json', '');
for (const name of ['huge.csv', 'huge.json']) truncateSync(join(folder, write(name, '')), 2 ** 27 + 1);
linkSync(join(folder, 'k.npy'), join(folder, 'hard.npy'));
symlinkSync('k.npy', join(folder, 'soft.npy'));
mkdirSync(join(folder, 'folder.npy'));

test.each([
  [{ grid, coeficient: 1 }, /p\.json, line 10: the problem has no key 'coeficient'. Did you mean 'coefficient'\?/],
  [{ grid: { szie: [5] } }, /grid has no key 'szie'. Did you mean 'size'/],
  [{ grid, boundary: { xMni: { type: 'neumann' } } }, /Did you mean 'xMin'/],
  [{ grid, boundary: { tpye: 'neumann' } }, /Did you mean 'type'/],
  [{ grid, boundary: { left: { type: 'neumann' } } }, /The sides are xMin/],
  [{ grid, boundary: { type: 'nuemann' } }, /boundary.type cannot be 'nuemann'. Did you mean 'neumann'/],
  [{ grid, boundary: { type: 'neumann', xMin: {} } }, /one condition for all sides, or name each/],
  [{ grid, boundary: { xMin: 0 } }, /boundary.xMin must be an object with 'type'/],
  [{ grid, boundary: { xMin: 20 } }, /Did you mean { "type": "dirichlet", "value": 20 }/],
  [{ grid, boundary: 'Neumann' }, /Did you mean { "type": "neumann" }/],
  [{ grid, boundary: 'insulated' }, /with 'type', but is 'insulated'/],
  [{ grid, bc: {} }, /Did you mean 'boundary'/],
  [{ grid, k: 2 }, /no key 'k'. Did you mean 'coefficient'/],
  [{ grid, rhs: 'sin(πx)' }, /Write pi \* x\./],
  [{ grid, rhs: 'r^2' }, /write hypot\(x, y\)/],
  [{ grid, rhs: 1e60 }, /too large for f32.* --precision f64/],
  [{ grid, rhs: { file: 'hole.npy' } }, /p\.json: rhs \(from hole.npy\) is NaN at point \(2, 1\)/],
  [{ grid, coefficient: { file: 'hole.npy' }, rhs: { file: 'k.npy' } }, /coefficient \(from hole.npy\) is NaN/],
  [{ grid, rhs: 1, options: { initial: { file: 'hole.npy' } } }, /initial \(from hole.npy\) is NaN/],
  [{ kind: 'mesh', mesh: 'disc.geo' }, /disc.geo: .* Name a .msh file. gmsh -2/],
  [{ grid, precision: 'f64' }, /belongs in 'options'/],
  [{ grid, edges: 'free' }, /needs "kind": "plate"/],
  [{ grid, rhs: 1, RHS: 2 }, /rhs is given twice/],
  [JSON.parse('{ "grid": { "size": [5] }, "__proto__": {} }'), /no key '__proto__'/],
  [{ grid, '\x1b[2J': 1 }, /no key '�\[2J'/],
  [{ grid, 'a\nb': 1 }, /no key 'a�b'/],
  [{ rhs: 1 }, /lacks the key 'grid'/],
  [{ grid, format: 'other' }, /format cannot be 'other'/],
  [{ version: 2, future: 1 }, /version 2, newer .* Update gridsolve/],
  [{ grid, kind: 'plat' }, /Did you mean 'plate'/],
  [{ grid: { size: [5.5] } }, /grid.size\[0\] must be a whole number/],
  [{ grid: { size: [3000, 3000, 3000] }, rhs: 'x' }, /^Error: p\.json: /],
  [{ grid, rhs: null }, /rhs must be a number, a formula/],
  [{ grid, rhs: [1, 2] }, /rhs must be a number, a formula/],
  [{ grid, rhs: '1 / 0' }, /rhs comes to Infinity/],
  [{ grid, rhs: 'sqrt(x - 2)' }, /p\.json: .*NaN at point/],
  [{ grid, fixed: { where: 'x <' } }, /line 11: in the formula 'x <' of fixed.where, expected expression/],
  [{ grid: { ...grid, coordinates: 'cylindrical' }, rhs: 'z' }, /rhs uses z/],
  [{ grid, coefficient: 'x - 0.5' }, /p\.json: coefficient/],
  [{ grid, rhs: { file: 'K.NPY' } }, /rhs.file is 'K.NPY', but there is no file .* Did you mean 'k.npy'/],
  [{ grid, rhs: { file: 'folder.npy' } }, /is a folder/],
  [{ grid, rhs: { file: 'k.png' } }, /only a mask may be a .png/],
  [{ grid, solid: { file: 'k.png' } }, /k.png is no PNG/],
  [{ grid, rhs: { file: 'turned.npy' } }, /turned.npy has shape \(5, 4\), but rhs .* needs \(4, 5\). It is transposed/],
  [{ grid, rhs: { file: 'flat.npy' } }, /shape \(20,\).*reshape\(4, 5\)/],
  [{ grid, rhs: { file: 'pickle.npy' } }, /pickle.npy: This is a pickle/],
  [{ grid, rhs: { file: 'huge.csv' } }, /huge.csv is too large.*128 MiB/],
])('%j is refused', async (problem, message) => expectRefusal(await attempt(problem), message));

test.each([
  ['--verify', /A command is missing/],
  ['good.json', /no command 'good.json'/],
  ['solve', /file is missing/],
  ['solve god.json', /Did you mean 'good.json'/],
  ['solve other.json', /no problem file/],
  ['solve empty.json', /is empty/],
  ['solve huge.json', /limit is 1 MiB/],
  ['solve k.npy', /neither a problem nor a matrix/],
  ['solve good.json u.npy', /Put --out/],
  ['solve good.json --verfy', /Did you mean --verify/],
  ['solve good.json --output u.npy', /Did you mean --out\?/],
  ['solve good.json -out u.npy', /Write --out\./],
  ['solve good.json -verify', /Write --verify\./],
  ['solve -p.json', /no flag '-p.json'.* write \.\/-p.json/],
  ['solve good.json --out', /--out needs a value/],
  ['solve good.json --out --verify', /--out needs a value/],
  ['solve good.json --verify=no', /takes no value/],
  ['solve good.json --method multigird', /Did you mean 'multigrid'/],
  ['solve good.json --rtol 0,1', /--rtol must be a number/],
  ['solve good.json --ordering rcm', /good.json is a poisson problem, which takes no ordering/],
  ['solve good.json --ranks 2', /needs --engine petsc/],
  ['solve good.json --engine petsc --ranks 0', /at least 1/],
  ['solve good.json --backend webgpu --precision f64', /no f64/],
  ['solve good.json --rhs k.npy', /Put "rhs" into good.json/],
  ['solve good.json --out u.jpg', /\.npy, \.vti, \.csv, \.png, \.mtx/],
  ['solve good.json --out u.vtu', /\.vti/],
  ['solve good.json --out nowhere/u.npy', /no folder/],
  ['solve good.json --out folder.npy', /is a folder/],
  ['solve good.json --out fine.npy --out ./k.npy', /overwrite the input k.npy/],
  ['solve good.json --out hard.npy', /overwrite the input k.npy/],
  ['solve good.json --out soft.npy', /overwrite the input k.npy/],
  ['solve A.mtx --rhs four.csv', /each row of the matrix/],
  ['solve A.mtx --out A.mtx', /overwrite/],
  ['solve A.mtx --rhs flat.npy', /\(20,\), but the right-hand side needs \(2,\).* each row of the matrix/],
])('gridsolve %s is refused', async (args, message) => {
  const before = list();
  expectRefusal(await run(args), message);
  expect(list()).toEqual(before);
});

test('with --json, a refusal is JSON too', async () => {
  const { code, stdout } = await run('solve --what --json');
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    error: { code: 'invalid-input', message: expect.stringMatching(/--what/) },
  });
});

test('--version and --help', async () => {
  expect(await run('--version')).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect(await run('solve -h')).toMatchObject({ code: 0, stdout: expect.stringMatching(/--out[^]*--engine/) });
});

test('an interrupt between two outputs leaves neither, and the earlier file as it was', async () => {
  write('first.csv', 'kept');
  const before = list();
  const io = new EventEmitter();
  const interruptOnceWriting = () =>
    list().length > before.length ? io.emit('SIGINT') : setImmediate(interruptOnceWriting);
  io.once('newListener', interruptOnceWriting);
  const { code, stderr } = await run('solve good.json --backend cpu --out first.csv --out second.npy', io);
  expect([code, stderr]).toEqual([130, 'Error: Interrupted. Nothing was written.\n']);
  expect([list(), read('first.csv', 'utf8'), io.eventNames()]).toEqual([before, 'kept', []]);
});

test.each([true, false])('a slow solve has a progress bar only on a terminal (%s)', async (isTTY) => {
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
  const io = Object.assign(new EventEmitter(), { stderr: { isTTY } });
  const { stderr } = await run('solve good.json --backend cpu', io).finally(() => clock.mockRestore());
  expect(stderr).toMatch(isTTY ? /^\rSolve [█░]{20}[^]*\r\W\[K$/ : /^$/);
});
