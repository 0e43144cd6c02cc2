// @ts-check
import { runVitest } from '../system/vitest.js';

await runVitest(process.argv.slice(2));
