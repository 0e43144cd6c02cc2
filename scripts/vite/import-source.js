// @ts-check
import { OUTSIDE } from '../package/command.js';
import { bundle } from './bundle.js';

/** Imports a module that uses src/, which Node cannot load as it is. @param {string} path */
export async function importSource(path) {
  // A module with no folder can import a package only by its full address.
  const paths = (/** @type {string} */ specifier) => import.meta.resolve(specifier);
  const code = await bundle(path, { build: { rolldownOptions: { external: OUTSIDE, output: { paths } } } });
  return import(`data:text/javascript;base64,${Buffer.from(`${code}\n//# sourceURL=${path}`).toString('base64')}`);
}
