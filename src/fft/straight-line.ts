// Writes butterflies as straight-line WGSL, so that every value lives in a register.
import { unitRoot } from './symmetry.js';

/** The names of the two parts. An empty name is an exact 0, and costs nothing. */
export type Value = [re: string, im: string];

export class StraightLine {
  code = '';
  #names = 0;
  readonly #df64: boolean;

  constructor(df64: boolean) {
    this.#df64 = df64;
  }

  bind(expression: string): string {
    this.code += `let v${this.#names}=${expression};`;
    return `v${this.#names++}`;
  }

  /** f32 takes operators: a thousand calls to inline would triple the time to compile. */
  #apply(name: string, operator: string, a: string, b: string): string {
    return this.bind(this.#df64 ? `${name}(${a},${b})` : `${a} ${operator} ${b}`);
  }

  neg = (a: string) => a && this.bind(this.#df64 ? `neg(${a})` : `-${a}`);
  add = (a: string, b: string) => (a && b ? this.#apply('add', '+', a, b) : a || b);
  sub = (a: string, b: string) => (a && b ? this.#apply('sub', '-', a, b) : a || this.neg(b));
  mul = (a: string, b: string) => a && b && this.#apply('mul', '*', a, b);
  /** By an f32 power of two. */
  scale = (a: string, factor: string) => a && this.#apply('scale', '*', a, factor);

  #weigh(a: string, constant: number): string {
    const high = Math.fround(constant);
    if (Math.abs(high) < 1e-9) return '';
    if (Math.abs(high) === 1) return high > 0 ? a : this.neg(a);
    return this.mul(a, this.#df64 ? `Real(${high},${Math.fround(constant - high)})` : `${high}`);
  }

  times([a, b]: Value, [c, d]: Value): Value {
    return [this.sub(this.mul(a, c), this.mul(b, d)), this.add(this.mul(a, d), this.mul(b, c))];
  }

  #rotate([a, b]: Value, [cos, sin]: number[]): Value {
    if (Math.abs(cos - sin) < 1e-9) return [this.#weigh(this.sub(a, b), cos), this.#weigh(this.add(a, b), cos)];
    if (Math.abs(cos + sin) < 1e-9) return [this.#weigh(this.add(a, b), cos), this.#weigh(this.sub(b, a), cos)];
    return [this.sub(this.#weigh(a, cos), this.#weigh(b, sin)), this.add(this.#weigh(a, sin), this.#weigh(b, cos))];
  }

  #plus = (a: Value, b: Value): Value => [this.add(a[0], b[0]), this.add(a[1], b[1])];
  #minus = (a: Value, b: Value): Value => [this.sub(a[0], b[0]), this.sub(a[1], b[1])];

  dft(x: Value[]): Value[] {
    const n = x.length;
    if (n === 2) return [this.#plus(x[0], x[1]), this.#minus(x[0], x[1])];
    const factor = [4, 2, 3, 5].find((factor) => n > factor && n % factor === 0);
    if (!factor) return this.#oddDft(x);
    const parts = x.slice(0, factor).map((_, r) => this.dft(x.filter((_, t) => t % factor === r)));
    const joined = parts[0].map((_, k) => this.dft(parts.map((part, r) => this.#rotate(part[k], unitRoot(r * k, n)))));
    return x.map((_, k) => joined[k % joined.length][Math.floor(k / joined.length)]);
  }

  /** Outputs q and −q share their cosine sum and their sine sum. */
  #oddDft([first, ...others]: Value[]): Value[] {
    const n = others.length + 1;
    const lower = others.slice(0, n >> 1);
    const sums = lower.map((value, r) => this.#plus(value, others[n - 2 - r]));
    const differences = lower.map((value, r) => this.#minus(value, others[n - 2 - r]));
    const result = [sums.reduce(this.#plus, first)];
    for (let q = 1; 2 * q < n; q++) {
      const weighted = (terms: Value[], part: number) =>
        terms.map((term, r) => term.map((name) => this.#weigh(name, unitRoot((r + 1) * q, n)[part])) as Value);
      const [cosRe, cosIm] = weighted(sums, 0).reduce(this.#plus, first);
      const [sinRe, sinIm] = weighted(differences, 1).reduce(this.#plus);
      result[q] = [this.sub(cosRe, sinIm), this.add(cosIm, sinRe)];
      result[n - q] = [this.add(cosRe, sinIm), this.sub(cosIm, sinRe)];
    }
    return result;
  }
}
