// @ts-check

/** The headings that the reference repeats under each name. Their text belongs to that name. */
const BOILERPLATE =
  /^(Functions|Classes|Interfaces|Type Aliases|Variables|Constructors?|Methods|Properties|(Type )?Parameters|Returns|Examples?|Throws|Extends|Extended by|Inherited from|Overrides|Type Declaration|Call Signature|Union Members)$/;

/**
 * What the search can find in a page: its sections, and in the reference each name with its members.
 * @param {ReturnType<typeof import('./markdown.js').readPage>} page
 * @returns {import('../../examples/manual/entry.js').Entry[]}
 */
export function searchEntries({ name, title: page, sections }) {
  const isReference = name.startsWith('api-');
  const entries = [];
  let owner = page;
  for (const { id, level, title, text } of sections) {
    if (isReference && BOILERPLATE.test(title)) {
      entries[entries.length - 1].text += text;
      continue;
    }
    const place = !isReference ? (level === 1 ? 'Manual' : page) : level > 3 ? owner : `API · ${page}`;
    if (level === 3) owner = title;
    entries.push({ id: `${name}#${id}`, title, place, text, minor: isReference && level > 3 });
  }
  return entries;
}
