// Solves the same tridiagonal system on every line of a 2D grid, by parallel cyclic reduction (Hockney and Jesshope).
//
// A row is written as an average, x[i] = d[i] + below·x[i − s] + above·x[i + s]. Putting the neighbours' rows into it
// doubles s and about squares both weights, so after a few passes they are below rounding, and d is the solution.
// A periodic line is an endless one that repeats. The host finds the weights in f64, with no subtraction.
import { padToFour, type Vector } from '../backend/backend.js';
import { UNIT_ROUNDOFF } from '../base/precision.js';
import type { Stencil } from '../discretisation/discretisation.js';
import { flat } from '../vectors/flat.js';
import { reduceLinesKernel } from './kernels.js';
import type { Parts } from './scheme.js';

/** `slack` is 1 − below − above. */
type Row = Record<'below' | 'above' | 'slack', number>;

interface Pass {
  stride: number;
  /** As shaders/stepping/reduce-lines.wgsl takes them. */
  weights: Float64Array;
}

const normalise = ({ below, above, slack }: Row) => {
  const pivot = below + above + slack;
  return { below: below / pivot, above: above / pivot, slack: slack / pivot, pivot };
};

/** The passes that turn r into m·(m + S)⁻¹·r, for the stencil S of a line of n points and m = mass·w. */
function reduce({ conductance: [links], leak, rowScale }: Stencil, n: number, mass: number, roundoff: number): Pass[] {
  const massAt = (i: number) => (rowScale[i] ? mass / rowScale[i] : 0);
  let rows = Array.from({ length: n }, (_, i) =>
    normalise({ below: links[(i + n - 1) % n], above: links[i], slack: rowScale[i] ? leak[i] + massAt(i) : 1 }),
  );
  // The first pass also divides r by the pivots, and the last one multiplies by m.
  let scales = rows.map(({ pivot }) => 1 / pivot);
  const passes: Pass[] = [];
  const padded = padToFour(n);
  for (let stride = 1 % n, last = false; !last; stride = (2 * stride) % n) {
    const [before, after] = [(i: number) => (i + n - stride) % n, (i: number) => (i + stride) % n];
    const next = rows.map(({ below, above, slack }, i) => {
      const [a, b] = [rows[before(i)], rows[after(i)]];
      return normalise({
        below: below * a.below,
        above: above * b.above,
        slack: slack + below * a.slack + above * b.slack,
      });
    });
    last = next.every(({ below, above }) => below + above < roundoff / 4);
    const weights = new Float64Array(3 * padded);
    rows.forEach(({ below, above }, i) => {
      const factor = (last ? massAt(i) : 1) / next[i].pivot;
      weights[i] = factor * below * scales[before(i)];
      weights[i + padded] = factor * scales[i];
      weights[i + 2 * padded] = factor * above * scales[after(i)];
    });
    passes.push({ stride, weights });
    [rows, scales] = [next, scales.map(() => 1)];
  }
  return passes;
}

/** Applies m·(m + S)⁻¹ along `axis` to the first of two vectors, and leaves them swapped so that the first has the result. */
export function prepareLineSolve(parts: Parts, axis: number, line: Stencil, mass: number): (pair: Vector[]) => void {
  const { scope, precision, layout, operator } = parts;
  const count = layout.size[axis];
  const shape = { ...flat(scope, operator.length), rowGroups: layout.pitch / 4, count, ALONG_X: axis === 0 };
  const passes = reduce(line, count, mass, UNIT_ROUNDOFF[precision]).map(({ stride, weights }) => ({
    launch: scope.kernel(reduceLinesKernel, precision, { ...shape, stride }),
    weights: scope.upload(precision, weights),
  }));
  return (pair) => {
    for (const { launch, weights } of passes) {
      launch({ weights, x: pair[0], next: pair[1] });
      pair.reverse();
    }
  };
}
