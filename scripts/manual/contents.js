// @ts-check
// docs/README.md is the one table of contents: a heading for each part, and a list item for each page.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../vite/source.js';

export const docs = join(root, 'docs');

/** Every file of docs/, pictures included. */
export const docFiles = () =>
  readdirSync(docs, { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.\w+$/.test(file));

export function readContents() {
  const [, ...parts] = readFileSync(join(docs, 'README.md'), 'utf8').split(/^## /m);
  return parts.map((part) => ({
    title: part.slice(0, part.indexOf('\n')).trim(),
    pages: [...part.matchAll(/^ *- \[(.+?)\]\((.+?\.md)\)/gm)].map(([, title, file]) => ({ title, file })),
  }));
}
