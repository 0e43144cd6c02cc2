import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from '../../scripts/browser/launch.js';
import { serveSite } from '../../scripts/browser/serve-site.js';

/**
 * Starts Chrome for this file, and returns `visit(folder, isReady)`. That serves the folder, opens its index page and
 * waits until `isReady` holds there. Any error in the page fails the test at once.
 */
export function useChrome() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async (folder, isReady) => {
    const server = await serveSite(folder);
    const page = await browser.newPage();
    const errors = [];
    onTestFinished(async () => {
      await page.close();
      await server.close();
      expect(errors).toEqual([]);
    });
    const failed = new Promise((_, reject) => {
      const fail = (text) => (errors.push(text), reject(new Error(text)));
      page.on('pageerror', (error) => fail(error.message));
      page.on('console', (message) => {
        if (message.type() === 'error' && !message.location().url?.endsWith('favicon.ico')) fail(message.text());
      });
    });
    const ready = page.goto(server.url).then(() => page.waitForFunction(isReady, { timeout: 300_000, polling: 100 }));
    await Promise.race([ready, failed]);
    return page;
  };
}
