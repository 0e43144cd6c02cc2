import puppeteer from 'puppeteer-core';
import { inject } from 'vitest';
import { PROTOCOL_TIMEOUT } from '../../scripts/browser/launch.js';

/** This worker's browser, for one file. `close` closes the pages that the file opened. */
export async function openBrowser() {
  const browserWSEndpoint = inject('browsers')[process.env.VITEST_POOL_ID - 1];
  const browser = await puppeteer.connect({ browserWSEndpoint, protocolTimeout: PROTOCOL_TIMEOUT });
  const pages = [];
  return {
    async newPage() {
      pages.push(await browser.newPage());
      return pages.at(-1);
    },
    async close() {
      await Promise.all(pages.filter((page) => !page.isClosed()).map((page) => page.close()));
      await browser.disconnect();
    },
  };
}
