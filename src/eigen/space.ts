// Blocks of vectors on a backend, and all that an eigensolver does with them. A block is stored in panels of four columns,
// row by row, so that one load brings four columns. Operations are queued in order; only `collect` and `read` wait.
import {
  padToFour,
  type Backend,
  type Launch,
  type LaunchParams,
  type Scope,
  type Vector,
} from '../backend/backend.js';
import type { Kernel } from '../backend/kernel.js';
import { shareOf } from '../backend/tuning.js';
import type { Precision } from '../base/precision.js';
import { flat } from '../vectors/flat.js';
import { combineKernel, transposeKernel, weighKernel } from './block-kernels.js';
import { columnsOf, type Columns } from './columns.js';
import { gramKernel, totalKernel, type Runs } from './reduction-kernels.js';

/** Some consecutive panels of a buffer. */
export interface Block {
  vector: Vector;
  first: number;
  panels: number;
}

/** destination = F·source, for blocks in different buffers. */
export type BlockMap = (source: Block, destination: Block) => Promise<void>;

/** A result that may be asked for after the next `collect`. */
export type Later<Result> = () => Result;

export const panelsFor = (columns: number) => Math.ceil(columns / 4);

/** The panels from `first` up to `end`. */
export const part = (block: Block, first: number, end = block.panels): Block => ({
  vector: block.vector,
  first: block.first + first,
  panels: end - first,
});

/** The bounds on the rows that one thread sums: fewer leave too many partial sums, and more lose digits in f32. */
const SPAN = { least: 16, most: 128 };
/** More partial sums than this are added up in two steps. */
const WAYS = 64;

export class Space {
  readonly scope: Scope;
  readonly backend: Backend;
  readonly precision: Precision;
  /** The values in one vector: a multiple of four. */
  readonly rows: number;
  readonly signal?: AbortSignal;
  readonly #launches = new Map<string, Launch<string>>();
  readonly #scratch = new Map<string, Vector>();
  readonly #submits: Promise<unknown>[] = [];
  #totals?: Vector;
  #batch: { size: number; values?: ArrayLike<number> } = { size: 0 };

  constructor(scope: Scope, precision: Precision, length: number, signal?: AbortSignal) {
    this.scope = scope;
    this.backend = scope.backend;
    this.precision = precision;
    this.rows = padToFour(length);
    this.signal = signal;
  }

  block(columns: number, name: string): Block {
    const panels = panelsFor(columns);
    return { vector: this.scope.vector(this.precision, 4 * panels * this.rows, name), first: 0, panels };
  }

  /** Makes room for the sums that are asked for between one `collect` and the next. */
  reserve(values: number): void {
    this.#totals = this.scratch('totals', values);
  }

  /** A vector of at least this length, which all who ask by this name share. */
  scratch(name: string, length: number, format = this.precision): Vector {
    const kept = this.#scratch.get(name);
    if (kept && kept.length >= length) return kept;
    return this.#scratch.set(name, this.scope.vector(format, length, name)).get(name)!;
  }

  offset = ({ first }: Block) => first * this.rows;

  #launch<Name extends string, Params>(kernel: Kernel<Name, Params>, params: LaunchParams<Params>): Launch<Name> {
    const key = kernel.shader.name + JSON.stringify(params);
    if (!this.#launches.has(key)) this.#launches.set(key, this.scope.kernel(kernel, this.precision, params));
    return this.#launches.get(key)!;
  }

  async #submit(work: () => void): Promise<void> {
    await this.scope.ready();
    await this.backend.pause();
    this.signal?.throwIfAborted();
    this.#submits.push(this.backend.submit(work).catch((error) => error));
  }

  async #fetch(vector: Vector, count: number) {
    const [values, ...failures] = await Promise.all([this.backend.read(vector, count), ...this.#submits.splice(0)]);
    if (failures.some(Boolean)) throw failures.find(Boolean);
    this.signal?.throwIfAborted();
    return values;
  }

  /** Puts small numbers where the next operation finds them. */
  async factors(values: Float64Array): Promise<Vector> {
    const vector = this.scratch('factors', values.length);
    await this.scope.ready();
    this.backend.write(vector, values);
    return vector;
  }

  /** Runs a kernel that leaves `size` sums for each of its tiles. */
  async reduce<Name extends string, Params>(
    kernel: Kernel<Name | 'partials', Params & Runs>,
    { tiles, size }: { tiles: number; size: number },
    params: NoInfer<Omit<Params, keyof Runs>>,
    buffers: { [Key in NoInfer<Name>]?: Vector },
  ): Promise<Later<(tile: number, index: number) => number>> {
    const { rows, backend } = this;
    const span = shareOf(backend.tuning, rows * tiles, SPAN.most, SPAN.least);
    const lanes = 64 * Math.ceil(rows / (64 * span));
    const sums = Math.min(lanes, backend.tuning.partials);
    const groups = (tiles * size) / 4;
    const [batch, start] = [this.#batch, this.#batch.size];
    batch.size += 4 * groups;

    const partials = this.scratch('partial sums', 4 * groups * sums);
    const folded = sums > WAYS ? this.scratch('folded sums', 4 * groups * WAYS) : undefined;
    const produce = this.#launch(kernel, { ...(params as Params), threads: lanes * tiles, rows, span, tiles });
    const fold = folded && this.#launch(totalKernel, { threads: groups * WAYS, count: groups * sums, at: 0 });
    const total = this.#launch(totalKernel, { threads: groups, count: groups * Math.min(sums, WAYS), at: start / 4 });
    await this.#submit(() => {
      produce({ ...buffers, partials });
      fold?.({ partials, totals: folded });
      total({ partials: folded ?? partials, totals: this.#totals });
    });
    return () => (tile, index) => batch.values![start + tile * size + index];
  }

  /** leftᵀ·right for one or two right blocks of the same width. */
  async gram(left: Block, ...rights: [Block] | [Block, Block]): Promise<Later<Columns[]>> {
    const [right, other] = rights;
    const [leftAt, rightAt, otherAt] = [left, right, other ?? right].map(this.offset);
    const sums = await this.reduce(
      gramKernel,
      { tiles: left.panels * right.panels, size: 16 * rights.length },
      { leftPanels: left.panels, leftAt, rightAt, otherAt, PAIR: other !== undefined },
      { left: left.vector, right: right.vector, other: other?.vector },
    );
    return () => {
      const sum = sums();
      return rights.map((_, n) =>
        columnsOf(4 * left.panels, 4 * right.panels, (i, j) =>
          sum((j >> 2) * left.panels + (i >> 2), 16 * n + 4 * (j & 3) + (i & 3)),
        ),
      );
    };
  }

  /** Waits for all the sums asked for so far, in one read-back. */
  async collect(): Promise<void> {
    const batch = this.#batch;
    this.#batch = { size: 0 };
    batch.values = await this.#fetch(this.#totals!, batch.size);
  }

  /** destination = source·coefficients, or += with `adds`. Missing coefficients are 0. */
  async combine(source: Block, coefficients: Columns, destination: Block, adds = false): Promise<void> {
    const { rows } = this;
    const [inputs, outputs] = [source.panels, destination.panels];
    const values = new Float64Array(16 * inputs * outputs);
    coefficients.forEach((column, j) =>
      column.forEach((value, i) => (values[16 * inputs * (j >> 2) + 4 * i + (j & 3)] = value)),
    );
    const threads = 64 * Math.ceil(rows / 128) * outputs;
    const offsets = { sourceAt: this.offset(source), destinationAt: this.offset(destination) };
    const launch = this.#launch(combineKernel, { threads, rows, inputs, outputs, ...offsets, adds: +adds });
    const factors = await this.factors(values);
    await this.#submit(() => launch({ source: source.vector, factors, destination: destination.vector }));
  }

  /** A map of blocks from one of vectors, which may change its input. */
  columnwise(apply: (input: Vector, output: Vector) => void): BlockMap {
    const [inputs, outputs] = ['input', 'output'].map((name) =>
      [0, 1, 2, 3].map((column) => this.scratch(`${name} ${column}`, this.rows)),
    );
    const transposition = (block: Block, [c0, c1, c2, c3]: Vector[], JOIN: boolean) => {
      const launch = this.#launch(transposeKernel, { ...flat(this.scope, this.rows), at: this.offset(block), JOIN });
      return () => launch({ block: block.vector, c0, c1, c2, c3 });
    };
    return async (source, destination) => {
      for (let panel = 0; panel < source.panels; panel++) {
        const split = transposition(part(source, panel), inputs, false);
        const join = transposition(part(destination, panel), outputs, true);
        await this.#submit(() => {
          split();
          inputs.forEach((input, column) => apply(input, outputs[column]));
          join();
        });
      }
    };
  }

  /** The map of a diagonal matrix. */
  diagonal(entries: Float64Array): BlockMap {
    const { rows, scope } = this;
    const weights = scope.upload(this.precision, entries, 'diagonal');
    return (source, destination) => {
      const offsets = { sourceAt: this.offset(source), destinationAt: this.offset(destination) };
      const launch = this.#launch(weighKernel, { ...flat(scope, 4 * rows * source.panels), rows, ...offsets });
      return this.#submit(() => launch({ weights, source: source.vector, destination: destination.vector }));
    };
  }

  /** Fills a block with `columnAt(j)`, or with 0 where that gives nothing. */
  async write(block: Block, columnAt: (column: number) => ArrayLike<number> | undefined): Promise<void> {
    await this.scope.ready();
    const values = new (this.precision === 'f32' ? Float32Array : Float64Array)(4 * this.rows);
    for (let panel = 0; panel < block.panels; panel++) {
      values.fill(0);
      for (let lane = 0; lane < 4; lane++) {
        const column = columnAt(4 * panel + lane) ?? [];
        for (let row = 0; row < column.length; row++) values[4 * row + lane] = column[row];
      }
      this.backend.write(block.vector, values, 4 * this.offset(part(block, panel)));
    }
  }

  /** The first columns of a block that begins its buffer. */
  async read({ vector }: Block, count: number): Promise<Columns> {
    const { rows } = this;
    const values = await this.#fetch(vector, 4 * rows * panelsFor(count));
    return Array.from({ length: count }, (_, j) => {
      const column = new Float64Array(rows);
      for (let row = 0, at = 4 * rows * (j >> 2) + (j & 3); row < rows; row++, at += 4) column[row] = values[at];
      return column;
    });
  }
}
