import type { Grid } from '../../discretisation/discretisation.js';
import { coordinate } from '../../discretisation/grid.js';
import { gridOf, type OnGrid } from '../problem/grid.js';
import { rangeOf } from '../solve/statistics.js';
import { drawCurve } from './curve.js';
import { drawFigure, plotSize, spell } from './figure.js';

export interface GridPicture {
  /** In 3D, only the plane k = nz >> 1. NaN marks a point that is left out. */
  values: ArrayLike<number>;
  problem: OnGrid;
  name: string;
}

/** For each pixel along an axis, the points on either side and the weight of the second. */
function neighbours({ size, domain, origin, spacing, periodic }: Grid, axis: number, pixels: number) {
  const [min, max] = domain[axis];
  const n = size[axis];
  const inside = (index: number) => (periodic[axis] ? (index + n) % n : Math.max(0, Math.min(n - 1, index)));
  return Array.from({ length: pixels }, (_, pixel) => {
    const place = (min - origin[axis] + ((pixel + 0.5) / pixels) * (max - min)) / spacing[axis];
    const before = Math.floor(place);
    return { low: inside(before), high: inside(before + 1), weight: place - before };
  });
}

/** Linear; beside a point that is left out, the nearer of the two. */
function mix(a: number, b: number, weight: number): number {
  const value = a + weight * (b - a);
  return Number.isNaN(value) ? (weight < 0.5 ? a : b) : value;
}

export function drawGrid({ values, problem, name }: GridPicture): Uint8Array {
  const grid = gridOf(problem);
  const axes = grid.domain.slice(0, 2).map((range, axis) => ({ name: 'xy'[axis], range }));
  if (grid.dimensions === 1) return drawCurve(values, name, axes[0], (i) => coordinate(grid, 0, i));

  const [nx, , nz] = grid.size;
  const [width, height] = plotSize(grid.domain.slice(0, 2));
  const [columns, rows] = [neighbours(grid, 0, width), neighbours(grid, 1, height).reverse()];
  const pixels = new Float64Array(width * height).map((_, at) => {
    const [x, y] = [columns[at % width], rows[Math.floor(at / width)]];
    const below = mix(values[nx * y.low + x.low], values[nx * y.low + x.high], x.weight);
    return mix(below, mix(values[nx * y.high + x.low], values[nx * y.high + x.high], x.weight), y.weight);
  });
  const title = grid.dimensions === 3 ? `z = ${spell(coordinate(grid, 2, nz >> 1), grid.spacing[2] / 100)}` : '';
  return drawFigure({ size: [width, height], axes, scale: { name, range: rangeOf(values) }, title, pixels });
}
