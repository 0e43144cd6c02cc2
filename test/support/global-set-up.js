import { launchBrowser } from '../../scripts/browser/launch.js';

/** Starts a browser for each worker. One for all would compile their shaders one after another. */
export default async function setUp({ provide, vitest }) {
  const browsers = [];
  while (browsers.length < vitest.config.maxWorkers) browsers.push(await launchBrowser());
  provide(
    'browsers',
    browsers.map((browser) => browser.wsEndpoint()),
  );
  return () => Promise.all(browsers.map((browser) => browser.close()));
}
