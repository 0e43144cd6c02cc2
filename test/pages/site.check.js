import { expect, test } from 'vitest';
import { PHONE, useSite } from './site.js';
import { notice, settled, sidewaysScroll, unlabelledControls } from './visitor.js';

const open = useSite();

const PAGES = ['plate', 'lab', 'flow', 'study', 'matrix'];
const DRAWN_BY_GPU = ['plate', 'lab', 'flow'];

test('the index has a pictured card for each page, and the header leads back', async () => {
  const page = await open('', { viewport: PHONE, webgpu: false });
  const index = page.url();
  const cards = await page.$$eval('.example', (links) =>
    links.map((a) => [a.href, a.firstElementChild.naturalWidth > 0]),
  );
  expect(cards).toEqual(PAGES.map((name) => [`${index}${name}/`, true]));
  expect(await sidewaysScroll(page)).toBe(0);

  for (const name of PAGES) {
    await Promise.all([page.waitForNavigation(), page.click(`nav a[href$="${name}/"]`)]);
    expect(await page.$eval('nav [aria-current=page]', (link) => link.href)).toBe(`${index}${name}/`);
  }
  await Promise.all([page.waitForNavigation(), page.click('.brand')]);
  expect(page.url()).toBe(index);
});

test.each(PAGES)('%s fits a phone and labels its controls', async (name) => {
  const page = await open(`${name}/`, { viewport: PHONE, reducedMotion: true });
  await (DRAWN_BY_GPU.includes(name) ? settled(page) : page.waitForSelector('.panel button'));
  expect(await sidewaysScroll(page)).toBe(0);
  expect(await unlabelledControls(page)).toEqual([]);
});

test.each(DRAWN_BY_GPU)('%s explains how to get WebGPU where there is none', async (name) => {
  const page = await open(`${name}/`, { webgpu: false });
  await page.waitForSelector('[data-notice=no-webgpu]', { visible: true });
  expect(await notice(page, 'no-webgpu')).toMatch(/Chrome.*https/);
  expect(await page.$eval('canvas', (canvas) => canvas.checkVisibility())).toBe(false);
});
