// Every export is a promise for good. After a deliberate change: npm test -- test/package --update
import * as gridsolve from 'gridsolve';
import * as dense from 'gridsolve/dense';
import * as numerics from 'gridsolve/numerics';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { publicDeclarations } from '../../scripts/package/declarations.js';
import { ENTRIES } from '../../scripts/package/entries.js';
import typedoc from '../../typedoc.json';

test('the exported values are these', () => {
  expect(Object.keys(gridsolve).sort()).toEqual([
    'GridsolveError',
    'assemble',
    'createContext',
    'createFft',
    'createHeatStepper',
    'createMeshSolver',
    'createNonlinearSolver',
    'createPlateSolver',
    'createPoissonSolver',
    'createSparseSolver',
    'createWaveStepper',
    'findEigenpairs',
    'findModes',
    'pageRank',
    'pointLoads',
    'readGmsh',
    'readMatrixMarket',
    'readNpy',
    'writeMatrixMarket',
    'writeNpy',
    'writeVtk',
  ]);
});

test('those of gridsolve/dense are these', () => {
  expect(Object.keys(dense).sort()).toEqual([
    'cholesky',
    'eig',
    'eigh',
    'leastSquares',
    'lu',
    'multiply',
    'qr',
    'solve',
    'svd',
  ]);
});

test('those of gridsolve/numerics are these', () => {
  expect(Object.keys(numerics).sort()).toEqual([
    'findRoot',
    'integrateOde',
    'interpolate',
    'levenbergMarquardt',
    'levenbergMarquardtAsync',
    'newton',
    'quadrature',
  ]);
});

test.each(ENTRIES)('$specifier is in the package and in the API reference', ({ specifier, file }) => {
  expect(manifest.exports[specifier.replace('gridsolve', '.')]).toEqual({
    'types@<6.0': `./dist/${file}-ts5.d.ts`,
    types: `./dist/${file}.d.ts`,
    default: `./dist/${file}.js`,
  });
  expect(typedoc.entryPoints).toContain(`src/${file}.ts`);
});

test.each(ENTRIES)('the types of $specifier, comments aside, are those of the snapshot', async ({ file }) => {
  const source = ts.createSourceFile('index.d.ts', await publicDeclarations(file), ts.ScriptTarget.Latest);
  const bare = ts.createPrinter({ removeComments: true }).printFile(source);
  const formatted = await format(bare, { parser: 'typescript', printWidth: 120, singleQuote: true });
  await expect(formatted).toMatchFileSnapshot(file.replace('/', '-').replace('index', 'public-types.snap'));
});
