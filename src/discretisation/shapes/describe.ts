// The caller's shapes, checked and sampled.
import { isGpuBuffer } from '../../backend/backend.js';
import { checkNumber, checkOptions, isArrayLike, show } from '../../base/checks.js';
import { invalidInput, unsupported } from '../../base/errors.js';
import { checkCondition } from '../boundary.js';
import type { Grid } from '../discretisation.js';
import { checkField, copyField, tabulate, type Samples } from '../field.js';
import type { Field, Shape } from '../types.js';
import { continuous } from './continuous.js';
import { cutGrid } from './cut.js';
import { HELD, type Cuts } from './types.js';

/** A shape's condition at its sites. A floating body's `value` is its flux. `inside` is a held value, by point. */
export type ShapeValues = Record<'alpha' | 'value' | 'inside', Samples>;

export interface Shapes {
  cuts: Cuts;
  values: ShapeValues[];
  /** As the caller gave them, with copies of the arrays. */
  source: Shape[];
}

/** Owners are numbered in 16 bits. */
const MOST_SHAPES = 2 ** 16 - 1;

/** A shape with no `distance` keeps that of the same shape in `earlier`. If all do, and keep their types, so do the cuts. */
export function describeShapes(
  grid: Grid,
  given: unknown,
  earlier: Shapes | undefined,
  recut: boolean,
  longest?: number,
): Shapes | undefined {
  if (!Array.isArray(given) || given.length > MOST_SHAPES) {
    throw invalidInput(
      `shapes must be an array of up to ${MOST_SHAPES} { distance, condition }, but is ${show(given)}.`,
    );
  }
  if (given.length === 0) return undefined;
  let keeps = !recut && given.length === earlier?.source.length;
  const shapes = Array.from(given, (shape: Shape, n) => {
    const name = `shapes[${n}]`;
    checkOptions(name, shape, ['distance', 'condition']);
    const { type, alpha, value } = checkCondition(`${name}.condition`, shape.condition ?? null, 'shape');
    const { flux = 0 } = shape.condition as { flux?: number };
    const keep = (key: string, field: unknown): Field => {
      if (isGpuBuffer(field))
        throw unsupported(`${name}.${key} is a GPUBuffer. Give a number, an array or a function.`);
      return (isArrayLike(field) ? copyField : checkField)(grid, `${name}.${key}`, field);
    };
    const condition: Shape['condition'] =
      type === 'floating'
        ? { type, flux: checkNumber(`${name}.condition.flux`, flux) }
        : type === 'robin'
          ? { type, alpha: keep('condition.alpha', alpha), value: keep('condition.value', value) }
          : { type, value: keep('condition.value', value) };
    keeps &&= shape.distance === undefined && type === earlier!.cuts.bodies[n].type;
    const distance = keep('distance', shape.distance ?? earlier?.source[n]?.distance);
    return { name, type, distance, condition };
  });
  const cuts = keeps ? earlier!.cuts : cutGrid(grid, shapes, longest);
  return {
    cuts,
    values: shapes.map(({ condition }, shape) => sampleShape(grid, cuts, shape, condition)),
    source: shapes.map(({ distance, condition }) => ({ distance, condition })),
  };
}

/** A checked condition at a shape's sites, and a held value at the points inside it. */
export function sampleShape(grid: Grid, cuts: Cuts, shape: number, condition: Shape['condition']): ShapeValues {
  const {
    type,
    alpha = 0,
    flux = 0,
    value = flux,
  } = condition as Partial<Record<'alpha' | 'flux' | 'value', Field>> & Shape['condition'];
  const name = `${cuts.bodies[shape].name}.condition`;
  const atSites = (key: string, field: Field) =>
    typeof field === 'number' ? field : Float64Array.from(cuts.sites[shape], continuous(grid, `${name}.${key}`, field));
  const alphas = atSites('alpha', alpha);
  const negative = typeof alphas === 'number' ? undefined : alphas.find((sample) => sample < 0);
  if (negative) throw invalidInput(`${name}.alpha is ${negative} on the surface. It must be at least 0.`);
  const held = () => cuts.role.map((role, index) => +(role === HELD && cuts.owner[index] === shape + 1));
  return {
    alpha: alphas,
    value: atSites('value', value),
    // A formula for the surface, such as ln r, may have no value deep inside.
    inside: typeof value === 'number' ? value : type === 'dirichlet' ? tabulate(grid, name, value, held(), () => 0) : 0,
  };
}
