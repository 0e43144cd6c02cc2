// @ts-check
// Writes dist/: the modules, the same as one minified file for a script tag, and the declarations.
import { join } from 'node:path';
import { buildDeclarations, buildModules, buildSingleFile } from './package/modules.js';
import { root } from './vite/source.js';

const dist = join(root, 'dist');
await buildModules(dist);
await buildSingleFile(dist);
await buildDeclarations(dist);
