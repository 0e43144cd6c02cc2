// An orthonormal basis V with its image C·V under some operator, for Krylov methods and subspace iteration.
import { wholeDot } from '../dense/lines.js';
import { columnsOf, identity, isFiniteMatrix, orthonormalBasis, range, scaled, type Columns } from './columns.js';
import { generalPairs, symmetricPairs, type Pairs } from './small-eigen.js';
import { panelsFor, part, type Block, type BlockMap } from './space.js';
import type { Workshop } from './workshop.js';

/** Two passes make a block orthonormal, unless it is nearly dependent. */
const MOST_PASSES = 8;
/** The growth of rounding errors that one pass may have. A block that needs more has its Gram matrix shifted. */
const GROWTH = 1e10;

/** Thrown where the operator has made values that are not finite. */
export class Breakdown extends Error {}

export class Basis {
  /** The vectors so far: a multiple of four, unless no more are to come. */
  size = 0;
  /** The block that `extend` takes its vectors from. */
  candidates: Block;
  v: Block;
  image: Block;
  readonly #workshop: Workshop;
  readonly #apply: BlockMap;
  readonly #symmetric: boolean;
  readonly #weighted: Block;
  #other: Block;
  #spare: Block;

  /** For a symmetric pencil the inner product is that of M, in which C must be symmetric. */
  constructor(workshop: Workshop, apply: BlockMap, symmetric: boolean, width: number, capacity: number) {
    const { space } = workshop;
    this.#workshop = workshop;
    this.#apply = apply;
    this.#symmetric = symmetric;
    [this.v, this.image, this.#spare] = range(3).map(() => space.block(capacity, 'basis'));
    [this.candidates, this.#other, this.#weighted] = range(3).map(() => space.block(width, 'block'));
    space.reserve(32 * panelsFor(Math.max(width, capacity)) ** 2);
  }

  #filled = (block: Block) => part(block, 0, panelsFor(this.size));
  #weigh = async (x: Block, scratch: Block) => (this.#symmetric ? this.#workshop.weigh(x, scratch) : x);

  async #gram(left: Block, right: Block, scratch: Block): Promise<Columns> {
    const { space } = this.#workshop;
    const later = await space.gram(left, await this.#weigh(right, scratch));
    await space.collect();
    const [gram] = later();
    if (!isFiniteMatrix(gram)) throw new Breakdown();
    return gram;
  }

  /** Takes from the candidates their parts within the basis. It gives their Gram matrix, and the squares of those parts. */
  async project(): Promise<{ gram: Columns; removed: number[] }> {
    const { candidates } = this;
    let parts: Columns = [];
    if (this.size > 0) {
      parts = await this.#gram(this.#filled(this.v), candidates, this.#weighted);
      const negated = parts.map((column) => scaled(column, -1));
      await this.#workshop.space.combine(this.#filled(this.v), negated, candidates, true);
    }
    const gram = await this.#gram(candidates, candidates, this.#weighted);
    return { gram, removed: gram.map((_, j) => (parts[j] ? wholeDot(parts[j], parts[j]) : 0)) };
  }

  /**
   * Adds the first `count` candidates to the basis, by shifted Cholesky QR, repeated until a pass changes little. One that
   * brings nothing new is replaced by a random vector. Their images become the next candidates.
   */
  async extend(count: number, projected?: Awaited<ReturnType<Basis['project']>>): Promise<void> {
    const { space, random, roundoff } = this.#workshop;
    const wanted = range(count);
    for (let pass = 0; pass < MOST_PASSES; pass++, projected = undefined) {
      const { gram, removed } = projected ?? (await this.project());
      const lost = wanted.filter((j) => !(gram[j][j] > roundoff ** 2 * removed[j]));
      const live = wanted.filter((j) => !lost.includes(j));
      let factors = orthonormalBasis(gram, live, GROWTH);
      if (!factors.every(Boolean)) {
        const lifted = columnsOf(gram.length, gram.length, (i, j) => gram[j][i] * (i === j ? 1 + 1 / GROWTH : 1));
        factors = orthonormalBasis(lifted, live, Infinity);
      }
      const coefficients = wanted.map((j) => factors[live.indexOf(j)] ?? new Float64Array());
      const growth = coefficients.map((y) => y.reduce((sum, c, i) => sum + c * c * (gram[i][i] + removed[i]), 0));
      if (growth.every((factor) => factor > 0 && factor < 4)) return this.#append(coefficients);

      await space.combine(this.candidates, coefficients, this.#other);
      [this.candidates, this.#other] = [this.#other, this.candidates];
      if (growth.every(Boolean)) continue;
      await space.write(this.#other, (j) => (growth[j] === 0 ? random() : undefined));
      await space.combine(this.#other, identity(count), this.candidates, true);
    }
    throw new Breakdown();
  }

  async #append(coefficients: Columns): Promise<void> {
    const { space } = this.#workshop;
    const { length: count } = coefficients;
    const [v, image] = [this.v, this.image].map((block) => part(block, this.size / 4, panelsFor(this.size + count)));
    await space.combine(this.candidates, coefficients, v);
    await this.#apply(v, image);
    await space.combine(image, identity(count), this.candidates);
    this.size += count;
  }

  /** The eigenpairs of C within the basis. */
  async ritzPairs(): Promise<Pairs> {
    const { size } = this;
    const h = await this.#gram(this.#filled(this.v), this.#filled(this.image), this.#filled(this.#spare));
    if (this.#symmetric) return symmetricPairs(columnsOf(size, size, (i, j) => (h[j][i] + h[i][j]) / 2));
    return generalPairs(columnsOf(size, size, (i, j) => h[j][i]));
  }

  /** destination = V·coefficients, or C·V·coefficients. */
  combine(from: 'v' | 'image', coefficients: Columns, destination: Block): Promise<void> {
    return this.#workshop.space.combine(this.#filled(this[from]), coefficients, destination);
  }

  /** Keeps only V·q, for a q with orthonormal columns. */
  async restart(q: Columns): Promise<void> {
    for (const name of ['v', 'image'] as const) {
      await this.combine(name, q, part(this.#spare, 0, panelsFor(q.length)));
      [this[name], this.#spare] = [this.#spare, this[name]];
    }
    this.size = q.length;
  }
}
