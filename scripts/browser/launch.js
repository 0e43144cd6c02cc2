// @ts-check
import puppeteer from 'puppeteer-core';
import { findBrowser } from './find.js';
import { serveFiles } from './serve.js';

const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
const HARDWARE = process.platform === 'linux' ? ['--enable-features=Vulkan', '--use-angle=vulkan'] : [];
// Without all four, a software device is lost at the first frame drawn to a canvas.
const SOFTWARE = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** One call into a page may be a whole benchmark. */
export const PROTOCOL_TIMEOUT = 3_600_000;

/** @param {string} executablePath @param {string[]} flags */
const start = (executablePath, flags) =>
  puppeteer.launch({
    executablePath,
    protocolTimeout: PROTOCOL_TIMEOUT,
    args: ['--enable-unsafe-webgpu', ...QUIET, ...flags, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  });

/** @param {import('puppeteer-core').Browser} browser */
async function hasHardwareAdapter(browser) {
  const server = await serveFiles({ '/': '<!doctype html>' });
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    const found = await page.evaluate(async () => {
      const adapter = await navigator.gpu?.requestAdapter();
      return Boolean(adapter && !adapter.info.isFallbackAdapter && !/swiftshader/i.test(adapter.info.architecture));
    });
    await page.close();
    return found;
  } finally {
    await server.close();
  }
}

/** Headless Chrome with WebGPU: on the hardware if an adapter answers, and otherwise on SwiftShader. */
export async function launchBrowser() {
  const executablePath = await findBrowser();
  // Child processes inherit the answer, so a test run asks once.
  if (process.env.GRIDSOLVE_ADAPTER !== 'software') {
    const browser = await start(executablePath, HARDWARE);
    if (await hasHardwareAdapter(browser).catch(() => false)) return browser;
    await browser.close();
    process.env.GRIDSOLVE_ADAPTER = 'software';
  }
  return start(executablePath, SOFTWARE);
}
