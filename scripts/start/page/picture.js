// @ts-check
import { interpolateViridis } from 'd3-scale-chromatic';

const PLOT = 720;
const MARGIN = 28;
const TITLE = 44;
const LEGEND = 112;
const CONTOURS = 16;

/** @typedef {OffscreenCanvasRenderingContext2D} Pen */
/** @typedef {(s: number, t: number) => number} Levels the solution scaled to [0, 1], on the unit square */

const COLOURS = Array.from({ length: 256 }, (_, i) =>
  [1, 3, 5].map((at) => parseInt(interpolateViridis(i / 255).slice(at, at + 2), 16)),
);

/** Bilinear interpolation. @param {ArrayLike<number>} plane @param {number} nx @param {number} ny @returns {Levels} */
const interpolate = (plane, nx, ny) => (s, t) => {
  const [x, y] = [s * (nx - 1), t * (ny - 1)];
  const [i, j] = [Math.floor(x), Math.floor(y)];
  const along = (/** @type {number} */ row) =>
    plane[row * nx + i] * (1 - x + i) + plane[row * nx + Math.min(i + 1, nx - 1)] * (x - i);
  return along(j) * (1 - y + j) + along(Math.min(j + 1, ny - 1)) * (y - j);
};

/** Colours by level, y upward, with faint contours. @param {number} width @param {number} height @param {Levels} levels */
function colourImage(width, height, levels) {
  const image = new ImageData(width, height);
  const at = (/** @type {number} */ x, /** @type {number} */ y) => levels(x / width, 1 - y / height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const level = at(x + 0.5, y + 0.5);
      const slope = Math.hypot(at(x + 1, y + 0.5) - at(x, y + 0.5), at(x + 0.5, y + 1) - at(x + 0.5, y));
      const nearest = Math.min(CONTOURS - 1, Math.max(1, Math.round(level * CONTOURS))) / CONTOURS;
      const shade = 1 - 0.3 * Math.max(0, 1 - Math.abs(level - nearest) / slope || 0);
      const [red, green, blue] = COLOURS[Math.round(255 * level)];
      image.data.set([red * shade, green * shade, blue * shade, 255], 4 * (x + width * y));
    }
  }
  return image;
}

/** A 1D solution, as a curve against the legend's scale. @param {Pen} pen @param {number} height @param {Levels} levels */
function drawCurve(pen, height, levels) {
  for (let x = 0; x <= PLOT; x += 0.25) {
    const level = levels(x / PLOT, 0);
    pen.fillStyle = interpolateViridis(level);
    pen.fillRect(MARGIN + x - 1.5, TITLE + height * (1 - level) - 1.5, 3, 3);
  }
}

/** @param {Pen} pen @param {number} left @param {number} height @param {number} min @param {number} max */
function drawLegend(pen, left, height, min, max) {
  pen.putImageData(
    colourImage(18, height, (_, t) => t),
    left,
    TITLE,
  );
  for (const t of [0, 0.25, 0.5, 0.75, 1]) {
    pen.fillText((min + t * (max - min)).toPrecision(3), left + 26, TITLE + height * (1 - t));
  }
}

/**
 * The solution as a PNG in a data URL; in 3D, its middle plane along z.
 * @param {Float32Array | Float64Array} solution @param {number[]} size
 */
export async function drawSolution(solution, size) {
  const [nx, ny = 1, nz = 1] = size;
  const middle = Math.floor(nz / 2);
  const plane = Float64Array.from(solution.subarray(middle * nx * ny, (middle + 1) * nx * ny));
  const min = plane.reduce((a, b) => Math.min(a, b));
  const max = plane.reduce((a, b) => Math.max(a, b));
  const scaled = plane.map((value) => (value - min) / (max - min) || 0);
  const levels = interpolate(scaled, nx, ny);

  // True to shape, unless that would leave a sliver.
  const [width, height] = [nx, ny].map((n) => Math.round(PLOT * Math.max(1 / 3, (n - 1) / (Math.max(nx, ny) - 1))));
  const canvas = new OffscreenCanvas(MARGIN + width + LEGEND, TITLE + height + MARGIN);
  const pen = /** @type {Pen} */ (canvas.getContext('2d', { willReadFrequently: true }));
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  if (ny === 1) drawCurve(pen, height, levels);
  else pen.putImageData(colourImage(width, height, levels), MARGIN, TITLE);

  Object.assign(pen, { fillStyle: '#222', font: '15px sans-serif', textBaseline: 'middle' });
  drawLegend(pen, MARGIN + width + 20, height, min, max);
  const title = `u on ${size.join(' × ')} points${nz > 1 ? `, in the plane k = ${middle}` : ''}`;
  pen.fillText(title, MARGIN, TITLE / 2, width + LEGEND - MARGIN);

  const reader = new FileReader();
  reader.readAsDataURL(await canvas.convertToBlob());
  await new Promise((resolve) => (reader.onload = resolve));
  return String(reader.result);
}
