// Every export is a promise for good. After a deliberate change: npm test -- test/package --update
import * as gridsolve from 'gridsolve';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { publicDeclarations } from '../../scripts/package/declarations.js';

test('the exported values are these', () => {
  expect(Object.keys(gridsolve).sort()).toEqual([
    'GridsolveError',
    'assemble',
    'createContext',
    'createFft',
    'createHeatStepper',
    'createPlateSolver',
    'createPoissonSolver',
    'createSparseSolver',
    'createWaveStepper',
    'pointLoads',
    'readMatrixMarket',
    'writeMatrixMarket',
  ]);
});

test('the public types, comments aside, are those of the snapshot', async () => {
  const source = ts.createSourceFile('index.d.ts', await publicDeclarations(), ts.ScriptTarget.Latest);
  const bare = ts.createPrinter({ removeComments: true }).printFile(source);
  const formatted = await format(bare, { parser: 'typescript', printWidth: 120, singleQuote: true });
  await expect(formatted).toMatchFileSnapshot('public-types.snap');
});
