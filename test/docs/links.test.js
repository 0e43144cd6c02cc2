import { expect, test } from 'vitest';
import { root } from '../../scripts/vite/source.js';
import { relativeLinks } from './links.js';

test('every relative link of the README and the manual leads to a file and a heading', () => {
  const links = relativeLinks(root);
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(({ holds }) => !holds)).toEqual([]);
});
