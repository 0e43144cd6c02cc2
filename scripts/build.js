// @ts-check
// Writes dist/: the modules, the same as one minified file for a script tag, and the declarations.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildModules, minifiedBundle } from './package/modules.js';
import { root } from './vite/source.js';

const dist = join(root, 'dist');
await buildModules(dist);
await writeFile(join(dist, 'gridsolve.min.js'), await minifiedBundle(join(dist, 'index.js')));
