// @ts-check
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../browser/launch.js';
import { openModule } from '../browser/open-module.js';
import { CommandError } from '../system/command-error.js';
import { progressBar } from './progress-bar.js';

const PAGE = fileURLToPath(new URL('page/main.js', import.meta.url));

/** A file input hands the page files of any size without copying them. @param {import('puppeteer-core').Page} page @param {string[]} paths */
async function offerFiles(page, paths) {
  await page.setContent('<input type="file" multiple>');
  if (paths.length > 0) await (await page.$('input'))?.uploadFile(...paths);
}

/** @param {import('./flags.js').Job} job @returns {Promise<import('./page/main.js').Outcome>} */
export async function solveInChrome(job) {
  const browser = await launchBrowser();
  const bar = progressBar(process.stderr);
  try {
    const page = await openModule(browser, PAGE);
    await offerFiles(page, [job.matrix ?? [], job.rhs ?? []].flat());
    await page.exposeFunction('showProgress', bar.show);
    const crashed = new Promise((_, reject) =>
      page.once('error', () => reject(new CommandError("Chrome's tab crashed, most likely for lack of memory."))),
    );
    const call = `entry.runJob(${JSON.stringify(job)}, showProgress, [...document.querySelector('input').files])`;
    const { outcome, refusal } = /** @type {any} */ (await Promise.race([page.evaluate(call), crashed]));
    if (refusal) throw new CommandError(refusal);
    return outcome;
  } finally {
    bar.clear();
    await browser.close();
  }
}
