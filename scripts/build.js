// @ts-check
// Writes dist/: the modules, the same as one minified file for a script tag, and the declarations.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DECLARATIONS_BEFORE_6, publicDeclarations } from './package/declarations.js';
import { buildModules, ENTRY, minifiedBundle } from './package/modules.js';
import { root } from './vite/source.js';

const dist = join(root, 'dist');
await buildModules(dist);
await writeFile(join(dist, 'gridsolve.min.js'), await minifiedBundle(ENTRY));
await writeFile(join(dist, 'index.d.ts'), await publicDeclarations());
await writeFile(join(dist, 'index-ts5.d.ts'), DECLARATIONS_BEFORE_6);
