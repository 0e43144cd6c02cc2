// @ts-check
import { join } from 'node:path';
import { runVitest } from '../system/vitest.js';
import { root } from '../vite/source.js';

await runVitest(['--config', join(root, 'test/package/vitest.config.js'), ...process.argv.slice(2)]);
