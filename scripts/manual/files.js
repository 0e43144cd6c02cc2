// @ts-check
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../vite/source.js';
import { docFiles, docs, readContents } from './contents.js';
import { escapeHtml, pageName, readPage } from './markdown.js';
import { searchEntries } from './search-entries.js';
import { dataFiles, sourceFolders, sourcePage } from './sources.js';

/** @typedef {{ name: string, title: string }} Link */
/** @typedef {{ title: string, links: Link[] }} Part */
/** @typedef {ReturnType<typeof readPage>} Page */

/** @param {Link} link */
const anchor = ({ name, title }, attributes = '') => `<a href="${name}" ${attributes}>${escapeHtml(title)}</a>`;

/** The table of contents, opened at this page. @param {Part[]} parts @param {Page} page */
function sidebar(parts, page) {
  const sections = page.sections.filter(({ level }) => level === 2);
  const inside = sections.map(({ id, title }) => `<li>${anchor({ name: `#${id}`, title })}</li>`).join('');
  const item = (/** @type {Link} */ link) =>
    `<li>${link.name === page.name ? `${anchor(link, 'aria-current="page"')}<ul>${inside}</ul>` : anchor(link)}</li>`;
  return parts.map(({ title, links }) => `<p>${escapeHtml(title)}</p><ul>${links.map(item).join('')}</ul>`).join('');
}

/** @param {string} shell @param {Part[]} parts @param {Page} page */
function fillShell(shell, parts, page) {
  const order = parts.flatMap(({ links }) => links);
  const place = order.findIndex(({ name }) => name === page.name);
  const turn = (/** @type {Link | undefined} */ link, /** @type {string} */ rel) =>
    link ? anchor(link, `rel="${rel}"`) : '';
  /** @type {Record<string, string>} */
  const slots = {
    title: escapeHtml(page.title),
    contents: sidebar(parts, page),
    article: page.html,
    neighbours: turn(order[place - 1], 'prev') + turn(order[place + 1], 'next'),
  };
  return shell.replace(/\{\{(\w+)\}\}/g, (_, slot) => slots[slot]);
}

/**
 * The files of the site's manual/ folder by name, each made when it is asked for.
 * @param {string} shell the HTML of examples/manual/index.html, as Vite has made it
 * @returns {Map<string, () => string | Buffer>}
 */
export function manualFiles(shell) {
  const files = docFiles();
  const [pages, folders] = [files.filter((file) => file.endsWith('.md')), sourceFolders()];
  const parts = [
    ...readContents().map(({ title, pages }) => ({
      title,
      links: pages.map(({ title, file }) => ({ title, name: pageName(file) })),
    })),
    { title: 'Source of the examples', links: folders.map((title) => ({ title, name: `source-${title}.html` })) },
  ];
  const read = (/** @type {string} */ file) => readPage(readFileSync(join(docs, file), 'utf8'), file);

  const made = new Map();
  for (const file of files) {
    if (pages.includes(file)) made.set(pageName(file), () => fillShell(shell, parts, read(file)));
    else made.set(file, () => readFileSync(join(docs, file)));
  }
  for (const folder of folders) made.set(`source-${folder}.html`, () => fillShell(shell, parts, sourcePage(folder)));
  for (const file of dataFiles()) made.set(file, () => readFileSync(join(root, file)));
  const searched = pages.filter((file) => !file.endsWith('README.md'));
  return made.set('search.json', () => JSON.stringify(searched.map(read).flatMap(searchEntries)));
}
