// @ts-check
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of Chrome or Chromium. */
export async function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = ['google-chrome', 'chromium'].flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (!found) throw new Error('No Chrome or Chromium was found on PATH.');
  return found;
}
