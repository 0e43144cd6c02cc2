// The plans of interpolation.ts and coarse-matrix.ts, written out as the `visit` of shaders/grid/black-box-multigrid/
// each-cell.wgsl. Straight lines keep a cell's values in registers, and the host and the device on one rule.
import { AXES, perAxis, type GridMatrix } from '../grid-matrix.js';
import { cellPlan, cornerPairs } from './coarse-matrix.js';
import { bit, maskOf, placeOf, slotOf, subsetsOf, type Coarsening } from './coarsening.js';
import { collapsedNeighbours, WHOLE } from './interpolation.js';

const visit = (lines: string[]) => `fn visit(cell: u32, x: Axis, y: Axis, z: Axis) {\n  ${lines.join('\n  ')}\n}`;
const overAxes = (term: (name: string, axis: number) => string) =>
  AXES.map((axis) => term('xyz'[axis], axis)).join(' + ');
const sum = (terms: string[]) => terms.join(' + ') || '0.0';

/** The fine index at a `placeOf`. */
const fineAt = (place: number) => overAxes((name, axis) => `${name}.fine[${(place >> (2 * axis)) & 3}]`);
/** The coarse index one cell on, or `back`, along the axes of a mask. */
const coarseAt = (mask: number, back = false) =>
  overAxes((name, axis) => `${name}.coarse[${bit(mask, axis) << +back}]`);
/** Whether the cell has a fine point midway along the axes of a mask. */
const exists = (middle: number) => `${overAxes((name, axis) => (bit(middle, axis) ? `${name}.short` : '0u'))} == 0u`;
const halvedAxes = ({ step }: Coarsening) => maskOf((axis) => step[axis] > 1);
const placeMidway = (middle: number, { dimensions }: Coarsening) =>
  placeOf(
    perAxis((axis) => bit(middle, axis)),
    dimensions,
  );

/** One of a matrix's arrays in its buffer. Only their identity is used, so they may be empty. */
function entry({ conductance }: GridMatrix, dimensions: number, values: Float64Array, at: string): string {
  const link = conductance.indexOf(values);
  if (link >= dimensions) return `diagonals[${link - dimensions}u * params.length + ${at}]`;
  return `${link < 0 ? 'leak' : `along${'XYZ'[link]}`}[WORDS * (${at})]`;
}

/** The diagonal at a cell's points, and its weights as far as they are known: 1 for the coarse point, if it is an unknown. */
export function diagonalCode(fine: GridMatrix, coarsening: Coarsening): string {
  const { dimensions } = coarsening;
  const lines = subsetsOf(halvedAxes(coarsening)).map((middle) => {
    const place = placeMidway(middle, coarsening);
    const links = fine.links.flatMap((link, n) =>
      [
        place,
        placeOf(
          perAxis((axis) => bit(middle, axis) - link[axis]),
          dimensions,
        ),
      ].map((start) => entry(fine, dimensions, fine.conductance[n], fineAt(start))),
    );
    return `let d${middle} = ${sum([entry(fine, dimensions, fine.leak, fineAt(place)), ...links])};
  if (${exists(middle)}) { diagonal[${fineAt(place)}] = d${middle}; }`;
  });
  for (let word = 0; word < coarsening.slots / 2; word++) {
    lines.push(`atomicStore(&weights[cell * CELL_WORDS + ${word}u], ${word ? '0u' : `${WHOLE}u * u32(d0 > 0.0)`});`);
  }
  return visit(lines);
}

/** The weights of the points that have this many parents. */
export function weightsCode(fine: GridMatrix, coarsening: Coarsening, parentCount: number): string {
  const load = ({ values, place }: { values: Float64Array; place: number }) =>
    entry(fine, coarsening.dimensions, values, fineAt(place));
  function rule(middle: number): string[] {
    const corners = subsetsOf(middle);
    const own = placeMidway(middle, coarsening);
    const neighbours = collapsedNeighbours(
      fine,
      coarsening,
      perAxis((axis) => bit(middle, axis)),
    );
    return [
      `{ let own = diagonal[${fineAt(own)}]; if (${exists(middle)} && own > 0.0) {`,
      `var total = vec2f(); var given = vec2f(); ${corners.map((corner) => `var share${corner} = 0.0;`).join(' ')}`,
      ...neighbours.flatMap(({ place, paths, parents }, n) => [
        `let n${n} = collapse(${sum(paths.map(({ first, onward }) => `path(${load(first)}, ${load(onward)})`))}, own, diagonal[${fineAt(place)}], ${parents.length === 1});`,
        `total += n${n};`,
        ...parents.map(
          ({ owner, slot, corner }) =>
            `share${corner} += n${n}.y * ${parents.length === 1 ? 'WHOLE' : `weightAt(${coarseAt(owner)}, ${slot}u)`};`,
        ),
      ]),
      `let whole = kept(total.x, own, ${load({ values: fine.leak, place: own })}); var running = 0.0;`,
      ...corners.map(
        (corner, n) => `running += share${corner};
  given = vec2f(runningWeight(running, total.y, ${(n + 1) / corners.length}, whole), given.x);
  setWeight(cell, ${slotOf(coarsening, middle, corner)}u, given.x - given.y);`,
      ),
      '} }',
    ];
  }
  return visit(
    subsetsOf(halvedAxes(coarsening)).flatMap((middle) =>
      subsetsOf(middle).length === parentCount ? rule(middle) : [],
    ),
  );
}

/** Where a cell lists the product of corners a > b, or with a = b the leak of that corner. */
export const productSlot = (a: number, b: number) => (a * (a + 1)) / 2 + b;

export function productsCode(fine: GridMatrix, coarsening: Coarsening): string {
  const { dimensions } = coarsening;
  const { loads, terms } = cellPlan(fine, coarsening, 7 & ~halvedAxes(coarsening));
  const vector = (mask: number) => `vec3u(${perAxis((axis) => bit(mask, axis))})`;
  const weight = (at: number) => (loads.some((load) => load.at === at) ? `w${at}` : '0.0');
  const slots = [...Array(productSlot(2 ** dimensions, 0)).keys()];
  return visit([
    ...loads.map(
      ({ at, middle, owner, corner }) =>
        `let w${at} = nodeWeight(${[middle, owner, corner & middle].map(vector)}, x, y, z);`,
    ),
    ...slots.map((slot) => `var p${slot} = 0.0;`),
    ...terms.flatMap(({ values, place, from, to, support, middle }) => [
      `{ let c = select(0.0, ${entry(fine, dimensions, values, fineAt(place))}, ${exists(middle)});`,
      ...support.map((a) => `let g${a} = ${weight(from + a)} - ${weight(to + a)}; let cg${a} = c * g${a};`),
      `let all = rounded(${sum(support.map((a) => `g${a}`))});`,
      ...support.flatMap((a) =>
        support.filter((b) => b <= a).map((b) => `p${productSlot(a, b)} += cg${a} * ${a === b ? 'all' : `g${b}`};`),
      ),
      '}',
    ]),
    ...slots.map((slot) => `products[${slot}u * params.groups + cell] = p${slot};`),
  ]);
}

/** For each of the coarse matrix's arrays: the products that add up to it, each of the cell that has the point as a corner. */
export function gatherCode(coarse: GridMatrix, dimensions: number) {
  const product = (corner: number, slot: number) => `products[${slot}u * params.groups + ${coarseAt(corner, true)}]`;
  const assign = (values: Float64Array, sign: number, products: string[]) =>
    `${entry(coarse, dimensions, values, 'cell')} = ${sign}.0 * (${sum(products)});`;
  const pairs = cornerPairs(coarse, dimensions);
  const links = coarse.conductance.map((values) => {
    const own = pairs.filter((pair) => pair.values === values);
    return assign(
      values,
      -1,
      own.map(({ start, at }) => product(start, productSlot(at >> 3, at & 7))),
    );
  });
  const leaks = subsetsOf(2 ** dimensions - 1).map((corner) => product(corner, productSlot(corner, corner)));
  return visit([...links, assign(coarse.leak, 1, leaks)]);
}
