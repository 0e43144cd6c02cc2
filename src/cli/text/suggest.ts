import { listOf } from '../../base/checks.js';

/** What is left of a name when its letter case and its separators do not count. */
export const fold = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

/** Edits that turn one into the other, a swap of neighbours being one (Damerau). */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** The known name that was most likely meant, if any is near. */
export function nearest(given: string, known: readonly string[]): string | undefined {
  const typed = fold(given).slice(0, 64);
  const costs = known.map((name) => distance(typed, fold(name)));
  const least = costs.reduce((a, b) => Math.min(a, b), Infinity);
  if (least <= Math.round(typed.length / 3)) return known[costs.indexOf(least)];
  return typed.length >= 3 ? known.find((name) => fold(name).startsWith(typed)) : undefined;
}

/** The remedy for a name that is not among `known`. */
export function suggest(given: string, known: readonly string[]): string {
  const meant = nearest(given, known);
  return meant === undefined ? `Use one of ${listOf(known)}.` : `Did you mean '${meant}'?`;
}
