// @ts-check
// The package's entry points. package.json, typedoc.json and the `paths` of the tsconfig files name them too, and
// test/package/exports.test.js holds the first two to this list.

/** `file` is below src/ and dist/, with no extension. */
export const ENTRIES = [
  { specifier: 'gridsolve', file: 'index' },
  { specifier: 'gridsolve/dense', file: 'dense/index' },
  { specifier: 'gridsolve/numerics', file: 'numerics/index' },
];

/** The source of each entry, by its `file`. @param {string} root ends with a separator */
export const entrySources = (root) => Object.fromEntries(ENTRIES.map(({ file }) => [file, `${root}src/${file}.ts`]));

/** An import map's `imports`, for entries that are served below `base`. @param {string} base */
export const importsBelow = (base) =>
  Object.fromEntries(ENTRIES.map(({ specifier, file }) => [specifier, `${base}${file}.js`]));
