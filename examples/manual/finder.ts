import MiniSearch from 'minisearch';
import type { Entry } from './entry.js';

const MOST_RESULTS = 20;
const EXCERPT = { before: 40, length: 150 };

const words = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** A name is found whole and by its parts: createPoissonSolver also by "poisson". */
function termsOf(word: string) {
  const parts = word.split(/(?<=[a-z])(?=[A-Z])/);
  return (parts.length > 1 ? [word, ...parts] : parts).map((term) => term.toLowerCase());
}

function excerpt(text: string, terms: string[]) {
  const places = terms.map((term) => text.toLowerCase().indexOf(term)).filter((place) => place >= 0);
  const first = places.length ? Math.min(...places) : 0;
  const start = first > EXCERPT.before ? text.lastIndexOf(' ', first - EXCERPT.before) + 1 : 0;
  return (start ? '… ' : '') + text.slice(start, start + EXCERPT.length);
}

/** Returns a function from a query to the best entries, each with its text cut down to the match. */
export function createFinder(entries: Entry[]) {
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const index = new MiniSearch<Entry>({ fields: ['title', 'place', 'text'], tokenize: words, processTerm: termsOf });
  index.addAll(entries);

  return (query: string): Entry[] => {
    const plain = (text: string) => words(text).join(' ').toLowerCase();
    const search = (fuzzy: number | false) =>
      index.search(query, {
        processTerm: (term) => term.toLowerCase(),
        combineWith: 'AND',
        prefix: true,
        fuzzy,
        boost: { title: 4 },
        boostDocument(id) {
          const { title, minor } = byId.get(id)!;
          return (plain(title) === plain(query) ? 4 : 1) * (minor ? 0.4 : 1);
        },
      });
    const asTyped = search(false);
    return (asTyped.length ? asTyped : search(0.2)).slice(0, MOST_RESULTS).map(({ id, terms }) => {
      const entry = byId.get(id)!;
      return { ...entry, text: excerpt(entry.text, terms) };
    });
  };
}
