// What a visitor does with checkboxes, and with the race of the lab and the matrix page.
import { choose, press } from './visitor.js';

/** Ticks the checkboxes whose names are `prefix` and one of `values`, and clears the others with that prefix. */
export const tickOnly = (page, prefix, values) =>
  page.$$eval(
    `input[type=checkbox][name^="${prefix}"]`,
    (boxes, names) => boxes.filter((box) => box.checked !== names.includes(box.name)).forEach((box) => box.click()),
    values.map((value) => prefix + value),
  );

export async function startRace(page, methods, rules = {}) {
  await tickOnly(page, 'race ', methods);
  for (const [rule, value] of Object.entries({ limit: '60', ...rules })) await choose(page, `race-${rule}`, value);
  await press(page, 'race');
}

/** Runs a race to its end, and reads its table by method. */
export async function race(page, methods, rules) {
  await startRace(page, methods, rules);
  await page.waitForSelector('#race:is([data-race=done], [data-race=stopped])');
  const rows = await page.$$eval('#race tbody tr', (rows) =>
    rows.map((row) => ({
      ...row.dataset,
      text: row.textContent,
      figures: [...row.querySelectorAll('[data-column]')].map(({ dataset }) => [dataset.column, dataset.value]),
    })),
  );
  // As text, because Infinity would leave the page as null.
  const numbers = (figures) => Object.fromEntries(figures.map(([column, value]) => [column, Number(value)]));
  return Object.fromEntries(rows.map(({ method, figures, ...row }) => [method, { ...row, ...numbers(figures) }]));
}

export const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent);
