import { existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { serveSite } from '../../scripts/browser/serve-site.js';
import { siteConfig } from '../../scripts/vite/site.js';
import { root } from '../../scripts/vite/source.js';
import { openBrowser } from '../support/browser.js';

export const DESKTOP = { width: 1100, height: 900 };
export const PHONE = { width: 360, height: 740, hasTouch: true, isMobile: true };

const BUILDS = join(root, 'out', 'test-site');

function lastEdit() {
  const times = ['src', 'shaders', 'examples', 'docs', 'scripts/vite', 'scripts/manual'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((file) => statSync(join(root, folder, file)).ctimeMs),
  );
  return String(times.reduce((a, b) => Math.max(a, b)));
}

/** Test files run in processes of their own, and share a build through a folder named after the last edit. */
async function buildOnce() {
  const version = lastEdit();
  const directory = join(BUILDS, version);
  if (existsSync(directory)) return directory;
  const draft = `${directory}-${process.pid}`;
  await build({ ...siteConfig(draft), logLevel: 'error' });
  if (!existsSync(directory)) renameSync(draft, directory);
  const outdated = readdirSync(BUILDS).filter((name) => !name.startsWith(version));
  for (const name of outdated) rmSync(join(BUILDS, name), { recursive: true, force: true });
  return directory;
}

/** Runs in the page: keeps its devices for `loseDevice`, and the size of every read-back. */
function watchGpu() {
  if (!navigator.gpu) return;
  const watched = (window.watched = { devices: [], readBacks: [] });
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    const device = await requestDevice.call(this, descriptor);
    watched.devices.push(device);
    return device;
  };
  const { mapAsync } = GPUBuffer.prototype;
  GPUBuffer.prototype.mapAsync = function (mode, offset = 0, size = this.size - offset) {
    watched.readBacks.push(size);
    return mapAsync.call(this, mode, offset, size);
  };
}

/**
 * Builds the site and serves it under a sub-path for the tests of one file. A page from the returned function is
 * closed with its test, which fails if the page logged an error, or asked for anything outside that path.
 */
export function useSite() {
  let server, browser;
  beforeAll(async () => {
    server = await serveSite(await buildOnce(), '/some/sub-path/');
    browser = await openBrowser();
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  return async function open(path, { viewport = DESKTOP, webgpu = true, reducedMotion = false, scheme } = {}) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => {
      const url = request.url();
      if (/^https?:/.test(url) && !url.startsWith(server.url)) errors.push(`A request left the site: ${url}`);
    });
    onTestFinished(async () => {
      const logged = [...errors];
      await page.close();
      expect(logged).toEqual([]);
    });
    page.setDefaultTimeout(120_000);
    await page.setViewport(viewport);
    if (reducedMotion) await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    if (scheme) await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
    if (!webgpu) await page.evaluateOnNewDocument(() => delete Navigator.prototype.gpu);
    await page.evaluateOnNewDocument(watchGpu);
    await page.goto(server.url + path);
    return page;
  };
}
