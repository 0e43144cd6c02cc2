// The part of Vitest that GPU tests use, for Chrome and Deno: describe, test, their `each`, onTestFinished and expect.
import { JestAsymmetricMatchers, JestChaiExpect, JestExtend } from '@vitest/expect';
import * as chai from 'chai';

[JestExtend, JestChaiExpect, JestAsymmetricMatchers].forEach((plugin) => chai.use(plugin));
export const { expect } = chai;

const tests = [];
const titles = [];
let cleanUps = [];
let rejections = [];

addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  rejections.push(event.reason);
});

const text = (value) => (typeof value === 'object' ? JSON.stringify(value) : String(value));

const withEach = (register) =>
  Object.assign(register, {
    each: (rows) => (title, body) =>
      rows.forEach((row) => {
        const values = Array.isArray(row) ? row : [row];
        let next = 0;
        const filled = title.replace(/%[sdijo]|\$(\w+)/g, (_, key) => text(key ? row[key] : values[next++]));
        register(filled, () => body(...values));
      }),
  });

export const test = withEach((title, body) => tests.push({ name: [...titles, title].join(' > '), body }));

export const describe = withEach((title, body) => {
  titles.push(title);
  body();
  titles.pop();
});

export const onTestFinished = (cleanUp) => cleanUps.unshift(cleanUp);

export const testNames = () => tests.map(({ name }) => name);

/** Resolves to the failure as text, or to undefined for a pass. */
export async function runTest(index) {
  cleanUps = [];
  rejections = [];
  const failures = [];
  for (const steps of [[tests[index].body], cleanUps]) {
    for (const step of steps) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
  }
  await new Promise((resolve) => setTimeout(resolve));
  const report = (error) => `${error?.stack ?? error}${error?.cause ? `\nCaused by ${report(error.cause)}` : ''}`;
  return [...failures, ...rejections].map(report).join('\n') || undefined;
}
