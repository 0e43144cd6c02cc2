// @ts-check
import { writeFile } from 'node:fs/promises';
import { launchBrowser } from '../browser/launch.js';
import { openModule } from '../browser/open-module.js';
import { root } from '../vite/source.js';

const OUTPUT = 'docs/images/convergence.svg';

const browser = await launchBrowser();
try {
  const page = await openModule(browser, `${root}scripts/convergence/page.ts`);
  await writeFile(root + OUTPUT, `${await page.evaluate('entry.drawConvergence()')}\n`);
  console.log(`Wrote ${OUTPUT}`);
} finally {
  await browser.close();
}
