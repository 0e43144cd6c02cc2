// @ts-check
import { rmSync } from 'node:fs';
import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../browser/launch.js';
import { openModule } from '../browser/open-module.js';
import { CommandError } from '../system/command-error.js';
import { pack, unpack } from './transfer.js';

const PAGE = fileURLToPath(new URL('page/main.js', import.meta.url));
const PART_BYTES = 2 ** 24;

/** @param {import('puppeteer-core').Page} page @param {string} path */
async function runInPage(page, path) {
  // A file input hands the page a task of any size.
  await page.setContent('<input type="file">');
  await (await page.$('input'))?.uploadFile(path);
  const call = `entry.runTask(document.querySelector('input').files[0], showProgress)`;
  const size = Number(await page.evaluate(`${call}.then((blob) => (window.result = blob).size)`));
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; at += PART_BYTES) {
    bytes.write(String(await page.evaluate(`entry.partOf(result, ${at}, ${at + PART_BYTES})`)), at, 'base64');
  }
  return unpack(bytes);
}

/**
 * @param {{ task: import('../../src/cli/solve/task.js').Task, isModel: boolean }} work
 * @param {import('../../src/cli/engine.js').Job['show']} show
 * @returns {Promise<Awaited<ReturnType<typeof import('../../src/cli/solve/measure.js').measureSolve>> & { refusal?: string }>}
 */
export async function solveInChrome(work, show) {
  const browser = await launchBrowser();
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-task-'));
  // Puppeteer answers an interrupt by ending the process.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  try {
    const page = await openModule(browser, PAGE);
    await page.exposeFunction('showProgress', show);
    await writeFile(join(folder, 'task'), pack(work));
    const crashed = new Promise((_, reject) =>
      page.once('error', () => reject(new CommandError("Chrome's tab crashed, most likely for lack of memory."))),
    );
    return await Promise.race([runInPage(page, join(folder, 'task')), crashed]);
  } finally {
    await browser.close();
  }
}
