import { element } from './dom.js';

const PAGES = { plate: 'Plate', lab: 'Lab', flow: 'Flow', study: 'Timing', matrix: 'Matrix' };

/** Puts the site's navigation at the top of a page. The index names no `current` page. */
export function mountHeader(current?: keyof typeof PAGES): void {
  const home = current ? '../' : './';
  const links = Object.entries(PAGES).map(([folder, title]) =>
    element('a', { href: `${home}${folder}/`, ...(folder === current && { 'aria-current': 'page' }) }, title),
  );
  document.body.prepend(
    element(
      'header',
      { class: 'site-header' },
      element('a', { class: 'brand', href: home }, 'gridsolve'),
      element('nav', { 'aria-label': 'Examples' }, ...links),
    ),
  );
}
