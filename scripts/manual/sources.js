// @ts-check
// The examples' own code, a page for each folder, so that the site needs no repository to link to.
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, posix } from 'node:path';
import { root } from '../vite/source.js';
import { escapeHtml, highlight } from './markdown.js';

const examples = join(root, 'examples');
const isCode = (/** @type {string} */ file) => /\.(ts|js|wgsl|html|css|json|geo)$/.test(file);
const isMain = (/** @type {string} */ file) => Number(file === 'main.ts');

/** Every folder of examples/ but those that make the site itself. */
export const sourceFolders = () =>
  readdirSync(examples, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['home', 'manual'].includes(entry.name))
    .map(({ name }) => name);

/** @param {string} folder */
const filesOf = (folder) =>
  readdirSync(join(examples, folder), { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\w\.\w+$/.test(file) && !/(^|\/)(node_modules|dist)\//.test(file))
    .sort((a, b) => isMain(b) - isMain(a) || a.localeCompare(b, 'en'));

/** What the site offers as it is, by its path in the project: the examples' data, and the problem file's schema. */
export const dataFiles = () => [
  ...sourceFolders().flatMap((folder) =>
    filesOf(folder)
      .filter((file) => !isCode(file))
      .map((file) => `examples/${folder}/${file}`),
  ),
  'schema/problem.schema.json',
];

/** @param {string} folder @param {string} file */
function listing(folder, file) {
  if (!isCode(file))
    return `<p><a href="${escapeHtml(`examples/${folder}/${file}`)}" download>Download this file</a></p>`;
  const code = highlight(readFileSync(join(examples, folder, file), 'utf8'), extname(file).slice(1));
  return `<pre tabindex="0"><code>${code}</code></pre>`;
}

/** @param {string} folder */
export function sourcePage(folder) {
  const files = filesOf(folder);
  const listings = files.map((file, index) => {
    const [name, inside] = [escapeHtml(file), posix.dirname(file)];
    const opensFolder = inside !== posix.dirname(files[index - 1] ?? '');
    const anchor = opensFolder ? `<a id="${escapeHtml(inside)}"></a>` : '';
    return `${anchor}<h2 id="${name}">${name}</h2>${listing(folder, file)}`;
  });
  const title = `Source of examples/${folder}`;
  const list = files.map(escapeHtml).map((name) => `<li><a href="#${name}">${name}</a></li>`);
  return {
    name: `source-${folder}.html`,
    title,
    sections: [],
    html: `<h1>${title}</h1><ul class="files">${list.join('')}</ul>${listings.join('')}`,
  };
}
