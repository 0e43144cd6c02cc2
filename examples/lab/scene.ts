// A scene is a list of marks, each all the points within a radius of a segment, which belong to no grid.
// `Fields` is that scene on a grid of cells.
import type { PoissonProblem } from 'gridsolve';
import type { Point, Stroke } from '../common/brush.js';
import { findBodies, type Bodies } from './bodies.js';
import { cellsRound, centreOf, FAR, forEachCellNear, withoutSeams } from './distances.js';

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

/** What has an outline of its own, in the order of `Cell` in field.wgsl. */
export const LAYERS = ['electrode', 'wall', 'source', 'sink', 'conductor', 'insulator'] as const;
type Layer = (typeof LAYERS)[number];

function layerOf({ paint, value }: Mark): Layer | undefined {
  if (paint === 'source') return value === 0 ? undefined : value > 0 ? 'source' : 'sink';
  if (paint === 'material') return value === 1 ? undefined : value > 1 ? 'conductor' : 'insulator';
  return paint === 'erase' ? undefined : paint;
}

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
  private readonly distances: Float32Array[];
  private marks: Mark[] = [];
  private painted = 0;
  private reshaped = false;
  private found?: Bodies;

  constructor(size: number, scene: Scene) {
    const cells = size * size;
    this.size = size;
    [this.source, this.voltage, this.conductivity] = [0, 0, 1].map((value) => new Float32Array(cells).fill(value));
    [this.electrode, this.wall] = [new Uint8Array(cells), new Uint8Array(cells)];
    this.distances = LAYERS.map(() => new Float32Array(cells).fill(FAR));
    this.catchUp(scene);
  }

  /** Paints the marks that are new since the last call. Returns whether `problem` may have changed, or only `source`. */
  catchUp({ frame, marks }: Scene): boolean {
    this.reshaped = frame !== this.frame || marks !== this.marks;
    if (this.reshaped || marks.length > this.painted) this.revision++;
    if (marks !== this.marks) {
      for (let cell = 0; cell < this.size ** 2; cell++) this.paintCell(cell, 'erase', 0);
      for (const distance of this.distances) distance.fill(FAR);
      this.painted = 0;
    }
    for (const mark of marks.slice(this.painted)) this.paintMark(mark);
    [this.frame, this.marks, this.painted] = [frame, marks, marks.length];
    if (this.reshaped) this.found = undefined;
    return this.reshaped;
  }

  /** The signed distance to a layer's outline, in cells. */
  outline(layer: Layer) {
    return withoutSeams(this.distances[LAYERS.indexOf(layer)], this.size);
  }

  /** Where to sample for the value at a point: nowhere in a wall, and never in the hairline between two bodies. */
  placeToSample(point: Point): Point | undefined {
    const cells = cellsRound(point, this.size).sort((a, b) => b.weight - a.weight);
    const toWall = this.distances[LAYERS.indexOf('wall')];
    if (cells.reduce((sum, { cell, weight }) => sum + weight * toWall[cell], 0) < 0) return undefined;
    if (cells.some(({ cell }) => !this.wall[cell] && !this.electrode[cell])) return point;
    return centreOf(cells.find(({ cell }) => this.electrode[cell])!.cell, this.size);
  }

  get bodies(): Bodies {
    return (this.found ??= findBodies(this));
  }

  get problem(): PoissonProblem {
    return {
      grid: { size: [this.size, this.size], centering: 'cell' },
      boundary: { type: this.frame === 'grounded' ? 'dirichlet' : 'neumann' },
      ...this.bodies.pose(),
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

  /** A mark joins its own layer, and is cut out of the others. A source lies in the material that was there. */
  private paintMark(mark: Mark) {
    const own = LAYERS.indexOf(layerOf(mark)!);
    const layers = this.distances.slice(0, mark.paint === 'source' ? LAYERS.indexOf('conductor') : undefined);
    const [metal, wall] = layers;
    forEachCellNear(mark, this.size, (cell, distance) => {
      this.reshaped ||= mark.paint !== 'source' || Math.min(metal[cell], wall[cell]) < -distance;
      for (let n = 0; n < layers.length; n++)
        layers[n][cell] = n === own ? Math.min(layers[n][cell], distance) : Math.max(layers[n][cell], -distance);
      if (distance < 0.5) this.cover(cell, mark, Math.min(1, 0.5 - distance));
    });
  }

  /** A source's rim counts by its share, or a small one's total would be off by several per cent. */
  private cover(cell: number, { paint, value }: Mark, share: number) {
    const before = this.source[cell];
    if (share > 0.5) this.paintCell(cell, paint, value);
    if (paint !== 'source' || share === 1 || this.electrode[cell] || this.wall[cell]) return;
    // The marks of one stroke overlap, and must not add up.
    if (before * value >= 0) this.source[cell] = Math.abs(before) > Math.abs(share * value) ? before : share * value;
    else this.source[cell] = before + share * (value - before);
  }

  private paintCell(cell: number, paint: Paint, value: number) {
    this.source[cell] = paint === 'source' ? value : 0;
    this.electrode[cell] = Number(paint === 'electrode');
    this.voltage[cell] = paint === 'electrode' ? value : 0;
    this.wall[cell] = Number(paint === 'wall');
    if (paint !== 'source') this.conductivity[cell] = paint === 'material' ? value : 1;
  }
}
