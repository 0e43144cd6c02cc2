import type { CsrMatrix } from 'gridsolve';
import { COLOUR_MAPS } from '../common/colour-map.js';
import { showLegend } from '../common/legend.js';

/** Bins along the longer side. An entry of a large matrix is still a visible dot. */
const MOST_BINS = 256;
const CANVAS_SIDE = 1024;

/** The largest magnitude in each bin, or 0 where there is no entry. */
function binEntries({ rows, columns, rowOffsets, columnIndices, values }: CsrMatrix) {
  const scale = Math.min(1, MOST_BINS / Math.max(rows, columns));
  const [width, height] = [Math.ceil(columns * scale), Math.ceil(rows * scale)];
  const bins = new Float64Array(width * height);
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      const bin = Math.floor(columnIndices[at] * scale) + width * Math.floor(row * scale);
      bins[bin] = Math.max(bins[bin], Math.abs(values[at]));
    }
  }
  return { width, height, bins };
}

/** Draws where the entries are, coloured by the logarithm of their magnitude. */
export function drawPattern(
  canvas: HTMLCanvasElement,
  legend: HTMLElement,
  matrix: CsrMatrix,
  magnitudes: number[],
): void {
  const { width, height, bins } = binEntries(matrix);
  const [least, greatest] = magnitudes.map((magnitude) => Math.log10(magnitude || 1));
  // The scale starts below the least entry, because the map's darkest colours are lost on the page.
  const margin = Math.max(greatest - least, 0.5) / 3;
  const [min, max] = [Math.floor(2 * (least - margin)) / 2, Math.ceil(2 * greatest) / 2];
  showLegend(legend, { map: 'viridis', label: 'log₁₀ of the magnitude', min, max });

  const side = Math.floor(CANVAS_SIDE / Math.max(width, height, 1));
  Object.assign(canvas, { width: width * side, height: height * side });
  const painter = canvas.getContext('2d')!;
  // A matrix that is not square leaves part of the frame empty, so its own extent must show.
  painter.fillStyle = '#ffffff12';
  if (matrix.rows !== matrix.columns) painter.fillRect(0, 0, canvas.width, canvas.height);
  const gap = side >= 16 ? 2 : 0;
  bins.forEach((magnitude, bin) => {
    if (magnitude === 0) return;
    painter.fillStyle = COLOUR_MAPS.viridis((Math.log10(magnitude) - min) / (max - min));
    painter.fillRect((bin % width) * side, Math.floor(bin / width) * side, side - gap, side - gap);
  });
}
