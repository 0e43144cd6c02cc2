// @ts-check
// The package's entry points. package.json, typedoc.json and the `paths` of the tsconfig files name them too, and
// test/package/exports.test.js holds those to this list.

/** `file` is below src/ and dist/, with no extension. */
export const ENTRIES = [
  { specifier: 'gridsolve', file: 'index' },
  { specifier: 'gridsolve/dense', file: 'dense/index' },
];
