import { PNG } from 'pngjs';
import { LETTER_WIDTH, strokesOf, type Point } from './lettering.js';

export type Colour = readonly number[];

const INK = [34, 34, 34];

/** White pixels to draw on, y downward. */
export class Canvas {
  private readonly image: PNG;

  constructor(width: number, height: number) {
    this.image = new PNG({ width, height });
    this.image.data.fill(255);
  }

  paint(x: number, y: number, colour: Colour, opacity = 1): void {
    const { width, height, data } = this.image;
    if (x < 0 || y < 0 || x >= width || y >= height) return;
    for (let channel = 0, at = 4 * (x + width * y); channel < 3; channel++, at++) {
      data[at] = Math.round(data[at] + opacity * (colour[channel] - data[at]));
    }
  }

  /** A line through the points. A pixel is covered by how near it is to the nearest piece. */
  stroke(points: Point[], thickness = 1, colourOfRow: (y: number) => Colour = () => INK): void {
    const covered = new Map<number, number>();
    const reach = thickness / 2 + 0.5;
    points.slice(1).forEach(([bx, by], n) => {
      const [ax, ay] = points[n];
      const [dx, dy] = [bx - ax, by - ay];
      for (let y = Math.max(0, Math.floor(Math.min(ay, by) - reach)); y < Math.max(ay, by) + reach; y++) {
        for (let x = Math.max(0, Math.floor(Math.min(ax, bx) - reach)); x < Math.max(ax, bx) + reach; x++) {
          const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
          const cover = Math.min(1, reach - Math.hypot(x - ax - t * dx, y - ay - t * dy));
          if (cover > (covered.get((y << 16) | x) ?? 0)) covered.set((y << 16) | x, cover);
        }
      }
    });
    covered.forEach((cover, pixel) => this.paint(pixel & 0xffff, pixel >> 16, colourOfRow(pixel >> 16), cover));
  }

  /** `align` is 0 for text that starts at x, 0.5 for centred text, and 1 for text that ends there. */
  write(text: string, x: number, y: number, align = 0): void {
    const left = x - align * (text.length - 1 / 3) * LETTER_WIDTH;
    for (const points of strokesOf(text)) {
      const isDot = points.length === 2 && String(points[0]) === String(points[1]);
      this.stroke(
        points.map(([dx, dy]) => [left + dx, y + dy]),
        isDot ? 2.2 : 1.3,
      );
    }
  }

  /** Trying every filter on each row would take most of the time. */
  toPng = (): Uint8Array =>
    PNG.sync.write(this.image, { colorType: 2, filterType: 1, deflateStrategy: 0, deflateLevel: 6 });
}
