import { expect, test } from 'vitest';
import { docFiles, readContents } from '../../scripts/manual/contents.js';

test('the table of contents, docs/README.md, lists every page of the manual once', () => {
  const listed = readContents().flatMap(({ pages }) => pages.map(({ file }) => file));
  const pages = docFiles().filter((file) => file.endsWith('.md') && file !== 'README.md');
  expect(listed.sort()).toEqual(pages.sort());
});
