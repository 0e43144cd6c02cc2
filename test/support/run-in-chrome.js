import { afterAll, test } from 'vitest';
import { openModule } from '../../scripts/browser/open-module.js';
import { openBrowser } from './browser.js';
import { gpuTestConfig } from './gpu-bundle.js';

export async function runInChrome(file) {
  const browser = await openBrowser();
  try {
    const page = await openModule(browser, file, gpuTestConfig(file));
    page.on('console', (message) => console.log(message.text()));
    const names = await page.evaluate('entry.testNames()');
    names.forEach((name, index) =>
      test(name, async () => {
        const failure = await page.evaluate(`entry.runTest(${index})`);
        if (failure) throw new Error(failure);
      }),
    );
    afterAll(() => browser.close());
  } catch (error) {
    await browser.close();
    throw error;
  }
}
