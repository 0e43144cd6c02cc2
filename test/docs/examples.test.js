import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveFiles } from '../../scripts/browser/serve.js';
import { importsBelow } from '../../scripts/package/entries.js';
import { bundleEntries } from '../../scripts/vite/bundle.js';
import { root } from '../../scripts/vite/source.js';
import { openBrowser } from '../support/browser.js';
import { codeBlocks } from './code-blocks.js';

const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const blocks = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap(codeBlocks);

// Keeps each device, so that the test can wait for its work and hear of its errors.
const PAGE = `<!doctype html>
<script type="importmap">${JSON.stringify({ imports: importsBelow('/') })}</script>
<script>
  const { requestDevice } = GPUAdapter.prototype;
  window.devices = [];
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    const device = await requestDevice.call(this, descriptor);
    device.addEventListener('uncapturederror', ({ error }) => console.error(error.message));
    window.devices.push(device);
    return device;
  };
</script>
<body></body>`;

let browser;
let server;
beforeAll(async () => {
  const modules = Object.fromEntries(blocks.map(({ file, line, code }) => [`/${file}-${line}.js`, code]));
  const library = Object.fromEntries((await bundleEntries()).map(({ path, code }) => [`/${path}`, code]));
  server = await serveFiles({ '/': PAGE, ...library, ...modules });
  browser = await openBrowser();
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test.each(blocks.map(({ file, line }) => [file, line]))(
  'the example at %s:%i runs with no error',
  async (file, line) => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => ['error', 'assert'].includes(message.type()) && errors.push(message.text()));
    await page.goto(server.url);
    await page.evaluate(`import('/${file}-${line}.js').then(() => {})`);
    await page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      await Promise.allSettled(window.devices.map(({ queue }) => queue.onSubmittedWorkDone()));
    });
    expect(errors).toEqual([]);
  },
);
