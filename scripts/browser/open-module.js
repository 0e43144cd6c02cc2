// @ts-check
import { bundle } from '../vite/bundle.js';
import { serveFiles } from './serve.js';

/**
 * Bundles a module with the library's source and loads it in a new tab, where its exports are `window.entry`.
 * @param {Pick<import('puppeteer-core').Browser, 'newPage'>} browser
 * @param {string} entry the module's path
 * @param {import('vite').InlineConfig} [config]
 */
export async function openModule(browser, entry, config) {
  const server = await serveFiles({ '/': '<!doctype html>', '/entry.js': await bundle(entry, config) });
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.evaluate(`import('/entry.js').then((entry) => { window.entry = entry; })`);
    return page;
  } finally {
    await server.close();
  }
}
