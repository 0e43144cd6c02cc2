// The blocks of LOBPCG. No product with A or M is carried from one iteration to the next, so no rounding error piles up.
import { exponentOf } from '../base/precision.js';
import { columnsOf, identity, isFiniteMatrix, range, scaled, type Columns } from './columns.js';
import type { Measure } from './judge.js';
import { rayleighRitz, type Projected } from './rayleigh-ritz.js';
import { prepareResiduals } from './residuals.js';
import { part, type Block, type BlockMap, type Later } from './space.js';
import type { Workshop } from './workshop.js';

export interface Start {
  /** The wanted vectors and the guards beyond them, which keep a cluster at the edge from slowing the last. */
  columns: number;
  /** See RitzOptions. */
  known: number;
  vectorAt(column: number): Float64Array;
  /** Given if the vectors are orthonormal Ritz vectors already. */
  values?: number[];
}

/** Puts the Ritz vectors of a block's first columns into `result`, and gives their values. `image` is scratch. */
export async function ritzVectors(workshop: Workshop, x: Block, image: Block, result: Block, count: number, known = 0) {
  const { space, multiply, weigh, roundoff } = workshop;
  await multiply(x, image);
  const grams = await space.gram(x, image, await weigh(x, result));
  await space.collect();
  const [a, b] = grams().map((gram) => columnsOf(count, count, (i, j) => gram[Math.min(i, j)][Math.max(i, j)]));
  const ritz = isFiniteMatrix(a) ? rayleighRitz({ a, b }, { count, known, roundoff }) : undefined;
  await space.combine(x, ritz?.vectors ?? identity(count), result);
  return ritz?.values;
}

export class Subspace {
  x: Block;
  values: number[];
  readonly #workshop: Workshop;
  readonly #residuals: ReturnType<typeof prepareResiduals>;
  readonly #w: Block;
  #p?: Block;
  #spares: Block[];
  /** Whether W has once lain almost within X, as it does if the preconditioner amplifies one mode far beyond the rest. */
  #swamped = false;
  /** Powers of two that keep the squares of small residuals within the range of f32. */
  readonly #scales: number[];

  constructor(workshop: Workshop, columns: number) {
    const { space } = workshop;
    this.#workshop = workshop;
    this.#residuals = prepareResiduals(workshop);
    [this.x, this.#w, ...this.#spares] = ['modes', 'corrections', 'block', 'block'].map((name) =>
      space.block(columns, name),
    );
    this.values = range(columns).fill(0);
    this.#scales = range(columns).fill(1);
    space.reserve(16 * this.x.panels * (12 * this.x.panels + 1));
  }

  /** Whether the start is of full rank. */
  async begin({ columns, known, vectorAt, values }: Start): Promise<boolean> {
    const given = values ? this.x : this.#w;
    await this.#workshop.space.write(given, (j) => (j < columns ? vectorAt(j) : undefined));
    values ??= await ritzVectors(this.#workshop, given, this.#spares[0], this.x, columns, known);
    this.values = [...(values ?? this.values)];
    return values !== undefined;
  }

  /** With the first `locked` panels of W and P left out. */
  async project(locked: number, precondition: BlockMap): Promise<{ measures: Measure[]; projected: Projected }> {
    const { space, multiply, weigh } = this.#workshop;
    const { x, values } = this;
    const first = 4 * locked;
    const [active, w, image, scratch] = [x, this.#w, ...this.#spares].map((block) => part(block, locked));
    const blocks = [x, w, ...(this.#p ? [part(this.#p, locked)] : [])];
    const starts = [0, 4 * x.panels, 4 * (x.panels + w.panels)];
    const scales = this.#scales.slice(first);

    const { weighted, sizes } = await this.#residuals(active, values.slice(first), scales, image, scratch);
    await precondition(image, w);
    if (this.#swamped) await this.#purify(w);
    const ofResiduals: Later<Columns[]>[] = [];
    for (const block of blocks) ofResiduals.push(await space.gram(block, image, weighted));
    const others: { row: number; column: number; grams: Later<Columns[]> }[] = [];
    for (let n = 1; n < blocks.length; n++) {
      await multiply(blocks[n], image);
      const weighted = await weigh(blocks[n], scratch);
      // The locked columns of X have no residual to stand for them.
      const lefts = [...(locked ? [0] : []), ...range(n, 1)];
      for (const k of lefts) {
        const grams = await space.gram(k ? blocks[k] : part(x, 0, locked), image, weighted);
        others.push({ row: starts[k], column: starts[n], grams });
      }
    }
    await space.collect();

    const size = 4 * blocks.reduce((sum, { panels }) => sum + panels, 0);
    const a = columnsOf(size, size, (i, j) => (i === j && i < first ? values[i] : 0));
    const b = columnsOf(size, size, (i, j) => +(i === j && i < first));
    const put = (i: number, j: number, stiffness: number, mass: number) => {
      a[i][j] = a[j][i] = stiffness;
      b[i][j] = b[j][i] = mass;
    };
    // sᵀ·A·x = sᵀ·r + λ·sᵀ·M·x makes the step vanish with r, whatever the rounding. The lesser λ has the last word.
    const products = ofResiduals.map((grams) => grams());
    products.forEach(([ofR, ofM], n) => {
      for (let j = scales.length - 1; j >= 0; j--) {
        ofM[j].forEach((mass, i) =>
          put(starts[n] + i, first + j, ofR[j][i] / scales[j] + values[first + j] * mass, mass),
        );
      }
    });
    for (const { row, column, grams } of others) {
      const [ofA, ofM] = grams();
      ofM.forEach((masses, j) => masses.forEach((mass, i) => put(row + i, column + j, ofA[j][i], mass)));
    }

    const within = (column: Float64Array) => values.reduce((sum, _, i) => sum + column[i] ** 2 / b[i][i], 0);
    const share = 1 - this.#workshop.roundoff ** (1 / 3);
    this.#swamped ||= scales.some((_, j) => within(b[starts[1] + j]) > share * b[starts[1] + j][starts[1] + j]);

    const measures = sizes().map((residual, j) => ({
      ...residual,
      energy: Math.abs(products[1][0][j][j]) / scales[j] ** 2,
    }));
    measures.forEach(({ energy, size }, j) => {
      const expected = Math.sqrt(energy + this.#workshop.roundoff ** 2 * size);
      if (expected > 0) this.#scales[first + j] = 2 ** -exponentOf(expected);
    });
    return { measures, projected: { a, b } };
  }

  /** W −= X·Xᵀ·M·W, at the price of a second wait. It leaves M·X where the residuals put it. */
  async #purify(w: Block): Promise<void> {
    const { space, weigh } = this.#workshop;
    const parts = await space.gram(await weigh(this.x, this.#spares[1]), w);
    await space.collect();
    await space.combine(
      this.x,
      parts()[0].map((column) => scaled(column, -1)),
      w,
      true,
    );
  }

  /** P = the step's parts along W and P, and X = P + its part along X. `b` is that of `project(locked)`. */
  async advance(
    { values, vectors }: { values: number[]; vectors: Columns },
    b: Columns,
    locked: number,
  ): Promise<void> {
    const { space } = this.#workshop;
    const { x } = this;
    const [nextX, nextP] = this.#spares;
    const [wAt, pAt] = [4 * x.panels, 4 * (2 * x.panels - locked)];
    const lengths = vectors.map((y) => Math.sqrt(y.reduce((sum, c, i) => (i < wAt ? sum : sum + c * c * b[i][i]), 0)));
    // A step far below the rounding of X is none, and its reciprocal would overflow.
    const steps = vectors.map((y, j) => scaled(y, lengths[j] > this.#workshop.roundoff ** 2 ? 1 / lengths[j] : 0));
    const rowsOf = (columns: Columns, first: number, end?: number) => columns.map((y) => y.subarray(first, end));

    await space.combine(part(this.#w, locked), rowsOf(steps, wAt, pAt), nextP);
    if (this.#p) await space.combine(part(this.#p, locked), rowsOf(steps, pAt), nextP, true);
    await space.combine(
      nextP,
      columnsOf(values.length, values.length, (i, j) => (i === j ? lengths[j] : 0)),
      nextX,
    );
    await space.combine(x, rowsOf(vectors, 0, wAt), nextX, true);
    this.#spares = [x, this.#p ?? space.block(values.length, 'block')];
    [this.x, this.#p, this.values] = [nextX, nextP, values];
  }
}
