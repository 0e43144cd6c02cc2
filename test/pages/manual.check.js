import { createServer, mergeConfig } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { docFiles } from '../../scripts/manual/contents.js';
import { pageName } from '../../scripts/manual/markdown.js';
import { siteConfig } from '../../scripts/vite/site.js';
import { PHONE, useSite } from './site.js';
import { sidewaysScroll, unlabelledControls } from './visitor.js';

const open = useSite();

/** Runs in the page: follows every link and picture within the site, from these addresses on. */
async function crawl(site, starts) {
  const [documents, broken] = [new Map(), []];
  const links = starts.map((href) => ({ href, from: 'a header' }));
  for (const { href, from } of links) {
    const [address, anchor] = href.split('#');
    if (!documents.has(address)) {
      const response = await fetch(address);
      const isPage = response.ok && response.headers.get('content-type').includes('html');
      const parsed = isPage && new DOMParser().parseFromString(await response.text(), 'text/html');
      documents.set(address, parsed || response.ok);
      for (const part of parsed ? parsed.querySelectorAll('[href], [src]') : []) {
        const target = new URL(part.getAttribute('href') ?? part.getAttribute('src'), address);
        if (target.origin === location.origin) links.push({ href: target.href, from: address });
        else if (!part.matches('a') && target.protocol !== 'data:') broken.push(`${address} loads ${target}`);
      }
    }
    const found = href.startsWith(site) && documents.get(address);
    if (!found || (anchor && !found.getElementById(decodeURIComponent(anchor)))) broken.push(`${from} → ${href}`);
  }
  return { broken, reached: [...documents.keys()] };
}

const results = (page) => page.$$eval('[role=option]', (options) => options.map((a) => a.getAttribute('href')));

async function search(page, query) {
  await page.$eval('search input', (input) => input.blur());
  await page.keyboard.press('/');
  await page.keyboard.type(query);
  await page.waitForFunction((query) => document.querySelector('.found p').textContent.includes(query), {}, query);
  return results(page);
}

test('every page is reached from the index, and no link, picture or search result is broken', async () => {
  const page = await open('', { webgpu: false });
  const site = page.url();
  const entries = await (await fetch(`${site}manual/search.json`)).json();
  const { broken, reached } = await page.evaluate(crawl, site, [site]);
  expect(broken).toEqual([]);
  const pages = docFiles().filter((file) => file.endsWith('.md') && file !== 'README.md');
  expect(reached).toEqual(expect.arrayContaining(pages.map((file) => `${site}manual/${pageName(file)}`)));
  const found = entries.map(({ id }) => `${site}manual/${id}`);
  expect(found.length).toBeGreaterThan(300);
  expect((await page.evaluate(crawl, site, found)).broken).toEqual([]);
});

test.each([
  ['plate', 'Plate'],
  ['lab', 'Poisson lab'],
  ['flow', 'Flow'],
  ['study', 'The timing study'],
  ['matrix', 'Sparse matrices'],
])('%s links to its chapter and to its source', async (name, heading) => {
  const page = await open(`${name}/`, { webgpu: false });
  await page.waitForSelector('.reading a');
  const [chapter, source] = await page.$$eval('.reading a', (links) => links.map(({ href }) => href));
  await page.goto(chapter);
  expect(await page.$eval(new URL(chapter).hash || 'h1', ({ textContent }) => textContent)).toBe(heading);
  await page.goto(source);
  expect(await page.$eval('[id="main.ts"] + pre', ({ textContent }) => textContent)).toContain(
    `mountHeader('${name}')`,
  );
});

test('the search finds sections and names by keyboard, and keeps the query as text', async () => {
  const page = await open('manual/');
  expect((await search(page, 'createPoissonSolver'))[0]).toBe('api-gridsolve.html#createpoissonsolver');
  expect((await search(page, 'levenberg')).slice(0, 3)).toContain('api-numerics.html#levenbergmarquardt');
  expect((await search(page, 'errorEstimate')).join()).toContain('#property-errorestimate');
  expect((await search(page, 'adding a kernal'))[0]).toBe('architecture.html#adding-a-kernel');

  expect(await search(page, '<b>zqzq</b> (.*')).toEqual([]);
  expect(await page.$eval('.found p', (p) => [p.textContent, p.children.length])).toEqual([
    'Nothing matches “<b>zqzq</b> (.*”',
    0,
  ]);
  await page.keyboard.press('Escape');
  expect(await page.$eval('search input', (input) => [input.ariaExpanded, input.value])).toEqual([
    'false',
    '<b>zqzq</b> (.*',
  ]);

  const [, second] = await search(page, 'frame loop');
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp']) await page.keyboard.press(key);
  await Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')]);
  expect(page.url().split('/manual/')[1]).toBe(second);
});

test('the architecture has its diagram drawn', async () => {
  const page = await open('manual/architecture.html');
  const layers = await page.$$eval('.chain li', (boxes) => boxes.map(({ textContent }) => textContent));
  expect(layers).toContain('index.ts');
  expect(layers.at(-1)).toBe('base');
  expect(await page.$eval('article', ({ textContent }) => textContent)).not.toMatch(/flowchart|-->/);
});

test.each([
  ['light', 'rgb(255, 255, 255)'],
  ['dark', 'rgb(13, 17, 23)'],
])('the manual follows a %s system, and fits a phone', async (scheme, background) => {
  const page = await open('manual/', { viewport: PHONE, scheme });
  expect(await page.$eval('html', (html) => getComputedStyle(html).backgroundColor)).toBe(background);
  expect(await unlabelledControls(page)).toEqual([]);
  for (const name of ['architecture', 'performance', 'api-gridsolve', 'source-lab']) {
    await page.goto(new URL(`${name}.html`, page.url()).href);
    expect(await sidewaysScroll(page), name).toBe(0);
  }
});

test('the development server has the manual too', async () => {
  const quiet = { logLevel: 'error', optimizeDeps: { noDiscovery: true } };
  const server = await createServer(
    mergeConfig(siteConfig(), { ...quiet, server: { host: '127.0.0.1', port: 0, watch: null } }),
  );
  onTestFinished(() => server.close());
  const [url] = (await server.listen()).resolvedUrls.local;
  const get = (path) => fetch(`${url}manual/${path}`);
  expect(await (await get('')).text()).toContain('<title>The gridsolve manual');
  expect(await (await get('plates.html')).text()).toContain('<h1 id="plates">');
  expect((await get('images/plate.png')).headers.get('content-type')).toBe('image/png');
  expect((await (await get('search.json')).json()).length).toBeGreaterThan(300);
  expect((await get('no-such-page.html')).status).toBe(404);
});
