// A scene is a list of marks, each all the points within a radius of a segment, which belong to no grid.
// `Fields` is that scene on a grid of cells.
import type { PoissonProblem } from 'gridsolve';
import { forEachCellUnder, type Point, type Stroke } from '../common/brush.js';

export type Paint = 'source' | 'electrode' | 'wall' | 'material' | 'erase';

export interface Mark extends Stroke {
  paint: Paint;
  /** A source's f, an electrode's volts, or a material's k. */
  value: number;
}

export interface Scene {
  frame: 'grounded' | 'insulated';
  /** Painting appends to this list. Any other change replaces it. */
  marks: Mark[];
}

/** To a tenth of a millimetre, which keeps a link short. */
export const snap = ([x, y]: Point): Point => [Math.round(x * 1e4) / 1e4, Math.round(y * 1e4) / 1e4];

export const sameScene = (a: Scene, b: Scene) =>
  a.frame === b.frame && a.marks.length === b.marks.length && JSON.stringify(a.marks) === JSON.stringify(b.marks);

export class Fields {
  readonly size: number;
  readonly source: Float32Array<ArrayBuffer>;
  readonly electrode: Uint8Array;
  readonly voltage: Float32Array;
  readonly wall: Uint8Array;
  readonly conductivity: Float32Array;
  frame: Scene['frame'] = 'grounded';
  /** Rises with every change that `catchUp` finds. */
  revision = 0;
  private marks: Mark[] = [];
  private painted = 0;
  private reshaped = false;

  constructor(size: number, scene: Scene) {
    const cells = size * size;
    this.size = size;
    [this.source, this.voltage, this.conductivity] = [0, 0, 1].map((value) => new Float32Array(cells).fill(value));
    [this.electrode, this.wall] = [new Uint8Array(cells), new Uint8Array(cells)];
    this.catchUp(scene);
  }

  /** Paints the marks that are new since the last call. Returns whether `problem` may have changed, or only `source`. */
  catchUp({ frame, marks }: Scene): boolean {
    this.reshaped = frame !== this.frame;
    if (this.reshaped || marks !== this.marks || marks.length > this.painted) this.revision++;
    if (marks !== this.marks) {
      for (let cell = 0; cell < this.size ** 2; cell++) this.paintCell(cell, 'erase', 0);
      this.painted = 0;
    }
    for (const mark of marks.slice(this.painted)) {
      forEachCellUnder(mark, [this.size, this.size], (cell, share) => this.cover(cell, mark, share));
    }
    [this.frame, this.marks, this.painted] = [frame, marks, marks.length];
    return this.reshaped;
  }

  /** What the scene does not use is left out, so that 'auto' can take a faster method. */
  get problem(): PoissonProblem {
    return {
      grid: { size: [this.size, this.size], centering: 'cell' },
      boundary: { type: this.frame === 'grounded' ? 'dirichlet' : 'neumann' },
      fixed: this.electrode.includes(1) ? { where: this.electrode, value: this.voltage } : undefined,
      solid: this.wall.includes(1) ? this.wall : undefined,
      coefficient: this.conductivity.some((k) => k !== 1) ? this.conductivity : undefined,
    };
  }

  /** The cells that are neither held nor in a wall. */
  get unknowns(): number {
    return this.wall.reduce((count, wall, cell) => count + Number(!wall && !this.electrode[cell]), 0);
  }

  /** A property that follows from k: one number if no material is painted. */
  material(of: (k: number) => number): number | Float32Array {
    return this.conductivity.some((k) => k !== 1) ? this.conductivity.map(of) : of(1);
  }

  /** A source's rim counts by its share, or a small one's total would be off by several per cent. */
  private cover(cell: number, { paint, value }: Mark, share: number) {
    const before = this.source[cell];
    if (share >= 0.5) this.paintCell(cell, paint, value);
    if (paint !== 'source' || share === 1 || this.electrode[cell] || this.wall[cell]) return;
    // The marks of one stroke overlap, and must not add up.
    if (before * value >= 0) this.source[cell] = Math.abs(before) > Math.abs(share * value) ? before : share * value;
    else this.source[cell] = before + share * (value - before);
  }

  private paintCell(cell: number, paint: Paint, value: number) {
    this.reshaped ||= paint !== 'source' || this.electrode[cell] + this.wall[cell] > 0;
    this.source[cell] = paint === 'source' ? value : 0;
    this.electrode[cell] = Number(paint === 'electrode');
    this.voltage[cell] = paint === 'electrode' ? value : 0;
    this.wall[cell] = Number(paint === 'wall');
    // A source lies in the material that was there.
    if (paint !== 'source') this.conductivity[cell] = paint === 'material' ? value : 1;
  }
}
