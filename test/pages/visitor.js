// What a visitor does to a page, and sees on it.
import { PNG } from 'pngjs';

/** Waits until every frame that was asked for has been drawn, and throws what the page reports as a failure. */
export async function settled(page) {
  await page.waitForSelector('[data-gpu=ready] canvas[data-frames][aria-busy=false], [data-notice=failure]');
  const failure = await notice(page, 'failure');
  if (failure) throw new Error(failure);
}

export const readout = (page, name) => page.$eval(`[data-readout=${name}]`, ({ dataset }) => Number(dataset.value));

export const notice = (page, topic) =>
  page.evaluate((selector) => document.querySelector(selector)?.textContent, `[data-notice=${topic}]`);

/** Scrolls the target into view first, and clear of a pinned viewport. */
async function click(page, selector) {
  await page.$eval(selector, (target) => target.scrollIntoView({ block: 'nearest' }));
  await page.click(selector);
}

export const press = (page, name) => click(page, `button[name=${name}]`);

/** Picks a value of a `select` or a `segmented` control. */
export async function choose(page, name, value) {
  if (await page.$(`select[name=${name}]`)) await page.select(`select[name=${name}]`, value);
  else await click(page, `input[name=${name}][value="${value}"]`);
}

export const slide = (page, name, value) =>
  page.$eval(
    `input[name=${name}]`,
    (input, value) => {
      input.value = value;
      for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
    },
    value,
  );

/** The screen position of fractions of the canvas, counted from its lower left corner. */
export async function onCanvas(page, [x, y]) {
  const canvas = await page.$('.viewport canvas');
  await canvas.evaluate((element) => element.scrollIntoView({ block: 'nearest' }));
  const box = await canvas.boundingBox();
  return [box.x + x * box.width, box.y + (1 - y) * box.height];
}

/** Drags between two points of the canvas: by touch on a phone, and otherwise by mouse. */
export async function drag(page, from, to) {
  const [start, end] = [await onCanvas(page, from), await onCanvas(page, to)];
  if (page.viewport().hasTouch) {
    await page.touchscreen.touchStart(...start);
    await page.touchscreen.touchMove(...end);
    await page.touchscreen.touchEnd();
  } else {
    await page.mouse.move(...start);
    await page.mouse.down();
    await page.mouse.move(...end, { steps: 3 });
    await page.mouse.up();
  }
}

/** A screenshot of an element. `at` takes fractions from the lower left; `share` counts the [r, g, b] that pass. */
export async function pixels(page, selector = '.viewport canvas') {
  const element = await page.$(selector);
  const { width, height, data } = PNG.sync.read(
    Buffer.from(await element.screenshot({ captureBeyondViewport: false })),
  );
  const colours = Array.from({ length: width * height }, (_, i) => [data[4 * i], data[4 * i + 1], data[4 * i + 2]]);
  return {
    colours,
    at: ([x, y]) => colours[Math.round(x * (width - 1)) + width * Math.round((1 - y) * (height - 1))],
    share: (passes) => colours.filter(passes).length / colours.length,
  };
}

export const colourDistance = (a, b) => Math.max(...a.map((channel, i) => Math.abs(channel - b[i])));

/** The share of pixels that differ visibly between two results of `pixels`. */
export const changedShare = (before, after) =>
  before.share((colour, i) => colourDistance(colour, after.colours[i]) > 12);

/** Takes the page's device away, and waits until it has started on a new one. */
export async function loseDevice(page) {
  const count = await page.evaluate(async () => {
    const { devices } = window.watched;
    const count = devices.length;
    await Promise.all(devices.map((device) => (device.destroy(), device.lost)));
    return count;
  });
  await page.waitForFunction((count) => window.watched.devices.length > count, {}, count);
  await page.waitForSelector('[data-gpu=ready]');
}

/** The bytes of each read-back since the last call. */
export const takeReadBacks = (page) => page.evaluate(() => window.watched.readBacks.splice(0));

/** How far the page can be scrolled sideways, in pixels. */
export const sidewaysScroll = async (page) =>
  Math.max(0, (await page.evaluate(() => document.documentElement.scrollWidth)) - page.viewport().width);

export const unlabelledControls = (page) =>
  page.$$eval('input, select, button, canvas:not([aria-hidden])', (controls) =>
    controls
      .filter((control) => !(control.ariaLabel || control.labels?.length || control.matches('button:not(:empty)')))
      .map((control) => control.outerHTML),
  );

/** The text of each table cell that is cut off, or needs a sideways scroll, once the window is as narrow as a phone. */
export async function cellsCutOnPhone(page) {
  await page.setViewport({ ...page.viewport(), width: 360 });
  return page.$$eval('.scrolls td', (cells) => {
    const right = (element) => element.getBoundingClientRect().right;
    const isCut = (cell) => cell.scrollWidth > cell.clientWidth || right(cell) > right(cell.closest('.scrolls')) + 0.5;
    return cells.filter(isCut).map((cell) => cell.textContent);
  });
}

/** What a closed `select` reads. */
export const chosenText = (page, name) => page.$eval(`select[name=${name}]`, (menu) => menu.selectedOptions[0]?.text);
