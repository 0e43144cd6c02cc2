// @ts-check
// A page of docs/ as HTML, with the anchors that GitHub would give it, and cut into sections for the search.
import { posix } from 'node:path';
import hljs from 'highlight.js/lib/common';
import MarkdownIt from 'markdown-it';

/** @typedef {import('markdown-it').Token} Token */
/** @typedef {{ id: string, level: number, title: string, text: string }} Section */

const markdown = new MarkdownIt({ html: true });
export const { escapeHtml } = markdown.utils;

// highlight.js has no WGSL, which reads much like Rust.
hljs.registerAliases('wgsl', { languageName: 'rust' });

/** @param {string} code @param {string} language */
export function highlight(code, language) {
  return hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : escapeHtml(code);
}

/**
 * The site keeps the manual in one folder: api/gridsolve.md is api-gridsolve.html.
 * @param {string} file from docs/
 */
export const pageName = (file) =>
  file
    .replace(/^README/, 'index')
    .replace('/README', '')
    .replaceAll('/', '-')
    .replace(/\.md$/, '.html');

/** @param {string} link @param {string} file the page that has it */
function siteLink(link, file) {
  if (/^([a-z]+:|#)/.test(link)) return link;
  const [path, anchor] = link.split('#');
  const target = posix.join(posix.dirname(file), path);
  const [, example, part] = target.match(/^\.\.\/examples\/([^/]+)\/?(.*?)\/?$/) ?? [];
  if (example) return `source-${example}.html${part && `#${part}`}`;
  if (target.startsWith('../')) return target === '../README.md' ? '../' : target.slice('../'.length);
  return (target.endsWith('.md') ? pageName(target) : target) + (anchor ? `#${anchor}` : '');
}

/**
 * Mermaid is megabytes of script, and the manual's diagram is one chain of boxes, so it is drawn as a list.
 * @param {string} chart
 */
function drawChain(chart) {
  const [, first, ...rest] = chart
    .trim()
    .split('\n')
    .map((line) => line.split('-->').map((box) => box.trim()));
  const boxes = [...first];
  for (const [start, ...next] of rest) {
    if (start !== boxes.at(-1)?.split('[')[0]) throw new Error('The site can only draw a flowchart that is one chain.');
    boxes.push(...next);
  }
  return `<ol class="chain">${boxes.map((box) => `<li>${escapeHtml(box.match(/\["(.*)"\]/)?.[1] ?? box)}</li>`).join('')}</ol>`;
}

/** @type {import('markdown-it').RendererRule} */
const fence = (tokens, index) => {
  const { info, content } = tokens[index];
  return info === 'mermaid' ? drawChain(content) : `<pre tabindex="0"><code>${highlight(content, info)}</code></pre>`;
};

const { rules } = markdown.renderer;
rules.fence = fence;
rules.table_open = () => '<div class="scrolls" tabindex="0"><table>';
rules.table_close = () => '</table></div>';

/** @param {Token} token @returns {string} */
function textOf({ type, content, children }) {
  if (type === 'fence' || type === 'text' || type === 'code_inline') return content;
  return type === 'softbreak' ? ' ' : (children ?? []).map(textOf).join('');
}

/** @param {string} title @param {Section[]} earlier */
function anchorOf(title, earlier) {
  const slug = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
  let anchor = slug;
  for (let repeat = 1; earlier.some(({ id }) => id === anchor); repeat++) anchor = `${slug}-${repeat}`;
  return anchor;
}

/** The level of a table row with an anchor, which is how the reference gives a property. */
const ROW = 7;

/** @param {string} source @param {string} file from docs/ */
export function readPage(source, file) {
  const tokens = markdown.parse(source, {});
  /** @type {Section[]} */
  const sections = [];
  tokens.forEach((token, index) => {
    const [before, text] = [tokens[index - 1], token.info === 'mermaid' ? '' : textOf(token).trim()];
    const rowAnchor = before?.type === 'td_open' && token.content.match(/^<a id="([^"]+)"/)?.[1];
    if (before?.type === 'heading_open') {
      const id = anchorOf(text, sections);
      before.attrSet('id', id);
      sections.push({ id, level: Number(before.tag[1]), title: text, text: '' });
    } else if (rowAnchor) sections.push({ id: rowAnchor, level: ROW, title: text.replace(/\?$/, ''), text: '' });
    else if (text && sections.length) sections[sections.length - 1].text += `${text} `;
    for (const child of token.children ?? []) {
      const attribute = child.type === 'image' ? 'src' : child.type === 'link_open' && 'href';
      if (attribute) child.attrSet(attribute, siteLink(String(child.attrGet(attribute)), file));
    }
  });
  const html = markdown.renderer.render(tokens, markdown.options, {});
  return { name: pageName(file), title: sections[0]?.title ?? file, sections, html };
}
