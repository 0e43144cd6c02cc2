import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { press } from './visitor.js';

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gridsolve-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The text of each file in a folder, by name, or with an encoding of null its bytes. */
export const readFolder = (folder, encoding = 'utf8') =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), encoding)]));

/** Presses a button, and waits until the browser has saved `count` files. */
export async function downloadsOf(page, button, count = 1, encoding = 'utf8') {
  const downloadPath = scratchFolder();
  const session = await page.browser().target().createCDPSession();
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath, eventsEnabled: true });
  let saved = 0;
  session.on('Browser.downloadProgress', ({ state }) => (saved += state === 'completed'));
  await press(page, button);
  await vi.waitUntil(() => saved >= count, { timeout: 120_000 });
  await session.detach();
  return readFolder(downloadPath, encoding);
}
