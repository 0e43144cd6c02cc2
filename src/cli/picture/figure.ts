// A plot with its axes and its colour scale.
import { interpolateViridis } from 'd3-scale-chromatic';
import { Canvas, type Colour } from './canvas.js';
import { LETTER_WIDTH, type Point } from './lettering.js';

export type Interval = readonly [number, number];

/** The longer side of the plot, in pixels. */
export const PLOT = 720;
const [TOP, BOTTOM, BAR, GAP, TICK] = [48, 56, 18, 28, 5];
const CONTOURS = 16;
const LEFT_OUT = [232, 232, 232];

const COLOURS: Colour[] = Array.from({ length: 256 }, (_, n) =>
  [1, 3, 5].map((at) => parseInt(interpolateViridis(n / 255).slice(at, at + 2), 16)),
);

/** From 0 to 1; the middle where the interval is one point. */
const shareOf = (value: number, [min, max]: Interval) => (max > min ? (value - min) / (max - min) : 0.5 + 0 * value);

/** With enough digits to tell apart values that differ by `step`. */
export function spell(value: number, step = Math.abs(value) / 1000): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step)) + 1;
  if (!(digits > 0)) return '0';
  const short = Number(value.toPrecision(Math.min(15, digits)));
  return Math.abs(short) < 1e-4 || Math.abs(short) >= 1e6 ? short.toExponential().replace('+', '') : String(short);
}

/** Round values, at most one in `spacing` pixels. With `ends`, the interval's own ends too. */
export function ticksOf(range: Interval, pixels: number, spacing: number, ends = false) {
  const [min, max] = range;
  const rough = ((max - min) * spacing) / pixels;
  if (!(rough > 1e-14 * Math.abs(max) && rough > 1e-300)) return [{ share: 0.5, label: spell(min) }];
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const tick = (value: number, finest: number) => ({ share: shareOf(value, range), label: spell(value, finest) });
  const round = Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, n) =>
    tick((first + n) * step, decade / 2),
  );
  if (!ends) return round;
  const clear = round.filter(({ share }) => Math.min(share, 1 - share) * pixels > 20);
  return [tick(min, decade / 20), ...clear, tick(max, decade / 20)];
}

/** In pixels: true to shape, unless that would leave a sliver. */
export function plotSize(domain: readonly Interval[]): number[] {
  const lengths = domain.map(([min, max]) => max - min);
  return lengths.map((length) => Math.round(PLOT * Math.max(1 / 4, length / Math.max(...lengths))));
}

export interface Figure {
  /** Of the plot alone, in pixels. */
  size: readonly number[];
  /** The horizontal axis and the vertical one. */
  axes: { name: string; range: Interval }[];
  /** What the colours stand for. */
  scale: { name: string; range: Interval };
  title?: string;
  /** A value for each pixel, the top row first; NaN where there is no body. */
  pixels?: Float64Array;
  /** Points in the axes' units. The vertical axis must be the scale. */
  curve?: Point[];
}

/** Colours by level, with faint contours. */
function paintLevels(canvas: Canvas, left: number, [width, height]: readonly number[], levels: Float64Array): void {
  levels.forEach((level, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    if (Number.isNaN(level)) return canvas.paint(left + x, TOP + y, LEFT_OUT);
    const [dx, dy] = [levels[x + 1 < width ? at + 1 : at - 1], levels[y + 1 < height ? at + width : at - width]];
    const slope = Math.sqrt((dx - level) ** 2 + (dy - level) ** 2);
    const contour = Math.min(CONTOURS - 1, Math.max(1, Math.round(level * CONTOURS))) / CONTOURS;
    const darkness = slope > 1e-9 ? 0.3 * (1 - Math.abs(level - contour) / slope) : 0;
    canvas.paint(left + x, TOP + y, COLOURS[Math.round(255 * level)]);
    if (darkness > 0) canvas.paint(left + x, TOP + y, [0, 0, 0], darkness);
  });
}

export function drawFigure({ size, axes: [across, up], scale, title = '', pixels, curve = [] }: Figure): Uint8Array {
  const [width, height] = size;
  const widest = (ticks: { label: string }[]) =>
    Math.ceil(LETTER_WIDTH * Math.max(...ticks.map(({ label }) => label.length), 1));
  const [upTicks, scaleTicks] = [ticksOf(up.range, height, 50), ticksOf(scale.range, height, 45, true)];
  const acrossTicks = ticksOf(across.range, width, Math.max(60, 24 + widest(ticksOf(across.range, width, 60))));
  const left = 44 + widest(upTicks);
  const [bar, bottom] = [left + width + GAP, TOP + height];
  const canvas = new Canvas(bar + BAR + widest(scaleTicks) + GAP, bottom + BOTTOM);
  const levelOf = (value: number) => Math.max(0, Math.min(1, shareOf(value, scale.range)));
  const xAt = (share: number) => left + share * (width - 1);
  const yAt = (share: number) => bottom - 1 - share * (height - 1);
  const line = (x0: number, y0: number, x1: number, y1: number) =>
    canvas.stroke([[x0, y0] as Point, [x1, y1] as Point].map((point) => point.map(Math.round) as Point));

  if (pixels) paintLevels(canvas, left, size, pixels.map(levelOf));
  const path = curve.map(([x, y]): Point => [xAt(shareOf(x, across.range)), yAt(shareOf(y, up.range))]);
  const colourOfRow = (y: number) =>
    COLOURS[Math.round(255 * Math.max(0, Math.min(1, (bottom - 1 - y) / (height - 1))))];
  canvas.stroke([...path.slice(0, 1), ...path], 3, colourOfRow);
  const ramp = new Float64Array(BAR * height).map((_, at) => 1 - Math.floor(at / BAR) / (height - 1));
  paintLevels(canvas, bar, [BAR, height], ramp);

  line(left - 1, TOP, left - 1, bottom);
  line(left - 1, bottom, left + width - 1, bottom);
  for (const { share, label } of acrossTicks) {
    line(xAt(share), bottom, xAt(share), bottom + TICK);
    canvas.write(label, xAt(share), bottom + 17, 0.5);
  }
  for (const { share, label } of upTicks) {
    line(left - 1 - TICK, yAt(share), left - 1, yAt(share));
    canvas.write(label, left - 12, yAt(share), 1);
  }
  for (const { share, label } of scaleTicks) {
    line(bar + BAR, yAt(share), bar + BAR + TICK, yAt(share));
    canvas.write(label, bar + BAR + 10, yAt(share));
  }
  canvas.write(across.name, xAt(0.5), bottom + 38, 0.5);
  canvas.write(up.name, 14, yAt(0.5));
  canvas.write(scale.name, bar + BAR / 2, TOP / 2, 0.5);
  canvas.write(title, xAt(0.5), TOP / 2, 0.5);
  return canvas.toPng();
}
