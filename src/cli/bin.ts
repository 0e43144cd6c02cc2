#!/usr/bin/env node
import { main } from './main.js';

// A reader such as `head` may close the pipe early.
const streams = [process.stdout, process.stderr].map((stream) => stream.on('error', () => {}));

// No await at the top: the parts that are loaded later import from this file once it is built, and would wait for it.
main(process.argv.slice(2), process).then(async (code) => {
  // The webgpu package can keep the process alive, so it is ended, once all is printed.
  await Promise.all(streams.map((stream) => new Promise((resolve) => stream.write('', resolve))));
  process.exit(code);
});
