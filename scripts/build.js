// @ts-check
// Writes dist/: the modules, the same as one minified file for a script tag, the command, and the declarations.
import { join } from 'node:path';
import { buildCommand } from './package/command.js';
import { buildDeclarations, buildModules, buildSingleFile } from './package/modules.js';
import { root } from './vite/source.js';

const dist = join(root, 'dist');
await buildModules(dist);
await buildSingleFile(dist);
await buildCommand(dist);
await buildDeclarations(dist);
