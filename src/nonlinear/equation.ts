// A·u + value(u) = f in f64 on the host. The term enters the rows exactly as a source does: with Unknowns.weights.
// Values, slopes and right-hand sides have those weights in them from here on, so the rest of the folder can ignore them.
import { checkOptions, show } from '../base/checks.js';
import { invalidInput, type GridsolveError } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { largestMagnitude } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { discretise, type Description } from '../discretisation/discretise.js';
import { exactResidual } from '../discretisation/exact-residual.js';
import { describePoint } from '../discretisation/field.js';
import { coordinate, pointAt } from '../discretisation/grid.js';
import { gridGauge } from '../grid/quantities/gauge.js';
import type { NonlinearTerm } from './types.js';
import { unknownsOf, type Unknowns } from './unknowns.js';

type Part = keyof NonlinearTerm;

/** A value of the term that is not finite. */
export interface Fault {
  part: Part;
  index: number;
  u: number;
  result: unknown;
}

/** A guess, with all that Newton's method needs of it. Every value is finite. */
export interface Iterate {
  u: Float64Array;
  values: Float64Array;
  slopes: Float64Array;
  /** f − A·u − value(u), and its 2-norm. */
  residual: Float64Array;
  norm: number;
}

/** A term that later changes to the caller's object do not reach. Its functions keep their `this`. */
export function checkTerm(term: unknown): NonlinearTerm {
  checkOptions('nonlinear', term, ['value', 'derivative']);
  const [value, derivative] = (['value', 'derivative'] as const).map((part) => {
    const given = (term as NonlinearTerm)[part];
    if (typeof given === 'function') return given.bind(term);
    throw invalidInput(`nonlinear.${part} must be a function of (u, x, y, z), but is ${show(given)}.`);
  });
  return { value, derivative };
}

/** Safe from overflow and underflow. */
export function normOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  if (Number.isNaN(sum)) return Infinity;
  if (sum > 1e-200 && sum < Infinity) return Math.sqrt(sum);
  const peak = largestMagnitude(values);
  return peak > 0 && peak < Infinity ? peak * normOf(values.map((value) => value / peak)) : peak;
}

const NO_ENTRIES = { indices: new Uint32Array(), values: new Float64Array() };

export class Equation {
  readonly description: Description;
  readonly term: NonlinearTerm;
  readonly problem: Discretisation;
  readonly unknowns: Unknowns;
  readonly gauge = lazy(() => gridGauge(this.description, (u, index) => this.#sink(u, index)));
  /** It applies no weights, and takes no mean from a sealed region, whose sources the term balances. */
  readonly #plain: Discretisation;

  constructor(description: Description, term: NonlinearTerm, problem = discretise(description)) {
    this.description = description;
    this.term = term;
    this.problem = problem;
    this.unknowns = unknownsOf(problem);
    const stencil = { ...problem.stencil(), weights: undefined };
    this.#plain = { ...problem, stencil: () => stencil, regions: () => ({ count: 0, labels: new Uint32Array() }) };
  }

  /** The guess at the unknowns, and the held values elsewhere. */
  complete(guess: ArrayLike<number> | undefined): Float64Array {
    const { shares, bodies } = this.unknowns;
    const { indices, values } = this.problem.held;
    const u = new Float64Array(shares.length);
    for (let i = 0; guess && i < u.length; i++) if (shares[i]) u[i] = guess[i];
    const levels: number[] = [];
    bodies?.forEach((body, i) => body && (u[i] = levels[body] ??= u[i]));
    indices.forEach((at, n) => (u[at] = values[n]));
    return u;
  }

  weigh(rhs: ArrayLike<number>): ArrayLike<number> {
    return this.problem.stencil().weights ? this.unknowns.weights.map((weight, i) => weight * rhs[i]) : rhs;
  }

  /** Fills `results` at the unknowns, and tells of the first that is not finite. What is no number at all is thrown. */
  evaluate(part: Part, u: Float64Array, results: Float64Array): Fault | undefined {
    const { grid } = this.problem;
    const { weights } = this.unknowns;
    const [nx, ny, nz] = grid.size;
    const xs = Float64Array.from({ length: nx }, (_, i) => coordinate(grid, 0, i));
    const callback = this.term[part];
    let fault: Fault | undefined;
    for (let row = 0, index = 0; row < ny * nz; row++) {
      const y = coordinate(grid, 1, row % ny);
      const z = coordinate(grid, 2, Math.floor(row / ny));
      for (let i = 0; i < nx; i++, index++) {
        if (!weights[index]) continue;
        const result = callback(u[index], xs[i], y, z);
        if (!Number.isFinite(result)) {
          if (typeof result !== 'number') throw this.error({ part, index, u: u[index], result });
          fault ??= { part, index, u: u[index], result };
        }
        results[index] = weights[index] * result;
      }
    }
    return fault;
  }

  /** Like `evaluate`, for a u that cannot be moved. */
  require(part: Part, u: Float64Array, remedy?: string): Float64Array {
    const results = new Float64Array(u.length);
    const fault = this.evaluate(part, u, results);
    if (fault) throw this.error(fault, remedy);
    return results;
  }

  error({ part, index, u, result }: Fault, remedy = 'It must return a finite number.'): GridsolveError {
    const { grid } = this.problem;
    const position = grid.domain.map(
      (_, axis) => `${'xyz'[axis]} = ${coordinate(grid, axis, pointAt(grid, index)[axis])}`,
    );
    return invalidInput(
      `nonlinear.${part} is ${show(result)} at ${describePoint(grid, index)}, ` +
        `where u = ${u}, ${position.join(', ')}. ${remedy}`,
    );
  }

  /** For a flux, which counts the term in the cells of held points too. It is left out where it is singular at a held value. */
  #sink(u: number, index: number): number {
    const { grid } = this.problem;
    const [x, y, z] = pointAt(grid, index).map((i, axis) => coordinate(grid, axis, i));
    const result = this.term.value(u, x, y, z);
    if (Number.isFinite(result)) return result;
    if (this.unknowns.weights[index]) throw this.error({ part: 'value', index, u, result });
    return 0;
  }

  /** f − A·u − values */
  residual(rhs: ArrayLike<number>, u: Float64Array, values: Float64Array): Float64Array {
    return exactResidual(this.#plain, difference(rhs, values), u);
  }

  /** source − A·change, for a change that leaves the boundary's values alone. */
  remainder(source: Float64Array, change: Float64Array): Float64Array {
    return exactResidual({ ...this.#plain, lift: NO_ENTRIES }, source, change);
  }

  iterate(rhs: ArrayLike<number>, { u, values, slopes }: Pick<Iterate, 'u' | 'values' | 'slopes'>): Iterate {
    const residual = this.residual(rhs, u, values);
    return { u, values, slopes, residual, norm: normOf(residual) };
  }

  /** Undefined if anything is not finite there. */
  iterateAt(rhs: ArrayLike<number>, u: Float64Array): Iterate | undefined {
    const [values, slopes] = [new Float64Array(u.length), new Float64Array(u.length)];
    if (this.evaluate('value', u, values) ?? this.evaluate('derivative', u, slopes)) return undefined;
    const iterate = this.iterate(rhs, { u, values, slopes });
    return iterate.norm < Infinity ? iterate : undefined;
  }
}

export function difference(a: ArrayLike<number>, b: Float64Array): Float64Array {
  const result = new Float64Array(b.length);
  for (let i = 0; i < b.length; i++) result[i] = a[i] - b[i];
  return result;
}

/** u + length·direction */
export function moved(u: Float64Array, length: number, direction: Float64Array): Float64Array {
  const result = new Float64Array(u.length);
  for (let i = 0; i < u.length; i++) result[i] = u[i] + length * direction[i];
  return result;
}
