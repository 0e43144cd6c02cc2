import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const proseOf = (path) => readFileSync(path, 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** The anchors of a page, as GitHub derives them from its headings. */
function anchorsOf(path) {
  const prose = proseOf(path);
  const anchors = new Set(prose.match(/(?<=<a id=")[^"]+/g));
  for (const heading of prose.match(/(?<=^#+ ).+/gm) ?? []) {
    const slug = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** Each relative link of the README and of docs/ in `folder`, and whether its file and heading are there. */
export function relativeLinks(folder) {
  const pages = readdirSync(join(folder, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', ...pages.map((name) => join('docs', name))].flatMap((page) => {
    const path = join(folder, page);
    const links =
      proseOf(path)
        .replace(/`[^`\n]*`/g, '')
        .match(/(?<=\]\()[^)\s]+/g) ?? [];
    return links
      .filter((link) => !/^[a-z]+:/.test(link))
      .map((link) => {
        const [file, anchor] = link.split('#');
        const target = file ? resolve(dirname(path), file) : path;
        return { page, link, holds: existsSync(target) && (!anchor || anchorsOf(target).has(anchor)) };
      });
  });
}
