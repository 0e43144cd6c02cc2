import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/vite/source.js';

/** The ```js blocks of a Markdown file, each with the line it starts on. */
export function codeBlocks(file) {
  const text = readFileSync(join(root, file), 'utf8');
  return [...text.matchAll(/^ *```js\r?\n(.*?)^ *```/gms)].map(({ 1: code, index }) => ({
    file,
    line: text.slice(0, index).split('\n').length,
    code,
  }));
}
