// @ts-check
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { aptInstall, isDebian, mayUseApt } from '../system/apt.js';
import { CommandError } from '../system/command-error.js';
import { findProgram } from '../system/processes.js';

const cacheDir = process.env.PUPPETEER_CACHE_DIR ?? join(homedir(), '.cache', 'puppeteer');

/** @param {(string | undefined)[]} folders @param {string[]} paths */
const under = (folders, paths) => folders.flatMap((folder) => (folder ? paths.map((path) => join(folder, path)) : []));

function usualPlaces() {
  const { env, platform } = process;
  if (platform === 'win32') {
    return under(
      [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA],
      ['Google/Chrome', 'Chromium'].map((name) => `${name}/Application/chrome.exe`),
    );
  }
  if (platform === 'darwin') {
    return under(
      ['/Applications', join(homedir(), 'Applications')],
      ['Google Chrome', 'Chromium'].map((name) => `${name}.app/Contents/MacOS/${name}`),
    );
  }
  return ['/opt/google/chrome/chrome'];
}

function installedBrowser() {
  const onPath = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'].map(findProgram);
  return [...onPath, ...usualPlaces()].find((path) => path && existsSync(path));
}

async function debianChromium() {
  if (!isDebian() || !(await mayUseApt())) return undefined;
  console.error("No Chrome or Chromium was found. Installing Debian's chromium with apt-get.");
  await aptInstall('chromium').catch((error) => console.error(error.message));
  return installedBrowser();
}

/** The build of Chrome for Testing that Puppeteer was released with, downloaded once. */
async function downloadedChrome() {
  const { Browser, computeExecutablePath, install } = await import('@puppeteer/browsers');
  const { PUPPETEER_REVISIONS } = await import('puppeteer-core/internal/revisions.js');
  const build = { browser: Browser.CHROME, buildId: PUPPETEER_REVISIONS.chrome, cacheDir };
  try {
    const path = computeExecutablePath(build);
    if (existsSync(path)) return path;
    console.error(`No Chrome or Chromium was found. Downloading Chrome ${build.buildId} into ${cacheDir}.`);
    const baseUrl = process.env.PUPPETEER_DOWNLOAD_BASE_URL;
    return (await install({ ...build, baseUrl, downloadProgressCallback: 'default' })).executablePath;
  } catch (cause) {
    const reason = /** @type {Error} */ (cause).message.replace(/\s+/g, ' ');
    throw new CommandError(`Chrome could not be downloaded (${reason}). Install it, or name it in CHROME_PATH.`);
  }
}

/** The path of Chrome or Chromium: CHROME_PATH, an installed one, Debian's package, or else a download. */
export async function findBrowser() {
  const named = process.env.CHROME_PATH;
  if (named && !existsSync(named)) throw new CommandError(`CHROME_PATH is ${named}, which does not exist.`);
  const path = named || installedBrowser() || (await debianChromium()) || (await downloadedChrome());
  // Child processes inherit the answer, so nothing is installed twice.
  process.env.CHROME_PATH = path;
  return path;
}
