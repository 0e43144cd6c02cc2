#!/usr/bin/env node
import { main } from './main.js';

// A reader such as `head` may close the pipe early.
const streams = [process.stdout, process.stderr].map((stream) => stream.on('error', () => {}));
const code = await main(process.argv.slice(2), process);
// The webgpu package can keep the process alive, so it is ended, once all is printed.
await Promise.all(streams.map((stream) => new Promise((resolve) => stream.write('', resolve))));
process.exit(code);
