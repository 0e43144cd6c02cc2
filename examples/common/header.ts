import { element } from './dom.js';

/** Each example's folder, with its title and its chapter of the manual. */
const PAGES = {
  plate: ['Plate', 'examples.html#plate'],
  lab: ['Lab', 'examples.html#poisson-lab'],
  flow: ['Flow', 'examples.html#flow'],
  study: ['Timing', 'timing-study.html'],
  matrix: ['Matrix', 'examples.html#sparse-matrices'],
};

/** Puts the site's navigation at the top of a page. The index names no `current` page. */
export function mountHeader(current?: keyof typeof PAGES | 'manual'): void {
  const home = current ? '../' : './';
  const link = (path: string, title: string) =>
    element('a', { href: home + path, ...(path === `${current}/` && { 'aria-current': 'page' }) }, title);
  const pages = Object.entries(PAGES).map(([folder, [title]]) => link(`${folder}/`, title));
  const reading =
    current && current !== 'manual'
      ? [link(`manual/${PAGES[current][1]}`, 'Manual'), link(`manual/source-${current}.html`, 'Source')]
      : [link('manual/', 'Manual')];
  document.body.prepend(
    element(
      'header',
      { class: 'site-header' },
      element('a', { class: 'brand', href: home }, 'gridsolve'),
      element('nav', { class: 'pages', 'aria-label': 'Examples' }, ...pages),
      element('nav', { class: 'reading', 'aria-label': 'Reading' }, ...reading),
    ),
  );
}
