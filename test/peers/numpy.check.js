import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readNpy, writeNpy } from 'gridsolve';
import { expect, test } from 'vitest';
import { run } from '../../scripts/system/processes.js';
import { pythonWith } from '../../scripts/system/python.js';
import { scratch } from './scratch.js';

const python = await pythonWith('numpy', 'python3-numpy');

const SAVE = `
import itertools, numpy as np
for n, (code, order, layout, version) in enumerate(itertools.product('?bBhHiIlLefdg', '<>', 'CF', [1, 2, 3])):
    dtype = np.dtype(order + code)
    a = (np.arange(24) * 7 % 24 - (0 if dtype.kind == 'u' else 5)).astype(dtype)
    if dtype.kind == 'f':
        a = (a / 3).astype(dtype)
        a[:5] = [np.inf, -np.inf, np.nan, -0.0, 6e-8]
    elif dtype.kind != 'b':
        a[:2] = [np.iinfo(dtype).min, np.iinfo(dtype).max]
    a = np.asarray(a.reshape(2, 3, 4), order=layout)
    with open(f'{n}.npy', 'wb') as file:
        np.lib.format.write_array(file, a, version=(version, 0))
    a.astype('<f8').tofile(f'{n}.raw')
`;

test('every real, integer and boolean array that NumPy saves is read', async () => {
  const cwd = await scratch();
  await run(python, ['-c', SAVE], { cwd });
  const names = (await readdir(cwd)).filter((name) => name.endsWith('.npy'));
  expect(names).toHaveLength(13 * 12);
  for (const name of names) {
    const { values, size } = await readNpy(await readFile(join(cwd, name)));
    const truth = new Float64Array(new Uint8Array(await readFile(join(cwd, name.replace('npy', 'raw')))).buffer);
    expect({ size, values: [...values] }, name).toEqual({ size: [4, 3, 2], values: [...truth] });
  }
});

test('what holds no numbers is refused', async () => {
  const cwd = await scratch();
  const arrays =
    "{'pickled': np.array([{}]), 'complex': np.ones(2, complex), 'fields': np.ones(2, 'f4,f4'), 'no real': np.array(['a'])}";
  await run(
    python,
    ['-c', `import numpy as np\nfor name, a in ${arrays}.items(): np.save(name, a)\nnp.savez('archive', [1])`],
    { cwd },
  );
  const names = await readdir(cwd);
  expect(names).toHaveLength(5);
  for (const name of names) await expect(readNpy(await readFile(join(cwd, name)))).rejects.toThrow(name.slice(0, -4));
});

test.each([
  [Float32Array, [3, 2], 'float32 [[0.0, 1.0, 2.0], [3.0, 4.0, 5.0]]'],
  [Array, [6], 'float64 [0.0, 1.0, 2.0, 3.0, 4.0, 5.0]'],
  [Uint8Array, [1, 2, 3], 'uint8 [[[0], [1]], [[2], [3]], [[4], [5]]]'],
])('NumPy loads ours: %#', async (Type, size, printed) => {
  const cwd = await scratch();
  await writeFile(join(cwd, 'u.npy'), writeNpy(Type.of(0, 1, 2, 3, 4, 5), size));
  const output = await run(python, ['-c', "import numpy\na = numpy.load('u.npy')\nprint(a.dtype, a.tolist())"], {
    cwd,
  });
  expect(output.trim()).toBe(printed);
});
