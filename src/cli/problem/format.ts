// The keys of a problem file. What depends on several keys at once, or on a field's values, is the library's to check.
import { ORDERINGS } from '../../direct/ordering/order.js';
import { SIDE_NAMES } from '../../discretisation/boundary.js';
import * as gridOptions from '../../grid/options.js';
import * as sparseOptions from '../../sparse/options.js';
import { nearest } from '../text/suggest.js';
import { field, isObject, mask, meshField, meshFile } from './field-rules.js';
import { choice, defined, DEFINITIONS, described, either, entry, flag, list, object, record } from './rules.js';
import { notNegative, number, positive, refuse, text, whole, within, type Place, type Rule } from './rules.js';

export const FORMAT = 'gridsolve-problem';
export const VERSION = 1;

const each = <T>(keys: readonly string[], value: T) => Object.fromEntries(keys.map((key) => [key, value]));

const spacings = list(positive, 'a number, or one for each axis', 1, 3);
const GRID = {
  size: described('Points along x, y and z.', list(whole(1), 'a list of 1 to 3 counts, such as [65, 65]', 1, 3)),
  domain: described(
    '[min, max] of each axis; [0, 1] by default.',
    list(list(number, 'a pair [min, max]', 2, 2), 'a pair for each axis, such as [[0, 2], [0, 1]]', 1, 3),
  ),
  spacing: described(
    'In place of domain, which then starts at 0.',
    either([positive, spacings], ({ value }) => (Array.isArray(value) ? spacings : positive)),
  ),
  centering: choice(['node', 'cell']),
};

function condition(types: string[], value: Rule, more = {}): Rule {
  const choices = ['dirichlet', 'neumann', 'robin', ...types];
  const keys = object({ type: choice(choices), value, alpha: value, ...more }, ['type']);
  return {
    ...keys,
    read(place) {
      const given = place.value;
      const type = typeof given === 'string' && nearest(given, choices);
      if (!type && typeof given !== 'number') return keys.read(place);
      const meant = type ? `"type": "${type}"` : `"type": "dirichlet", "value": ${given}`;
      throw refuse(place, `${place.key} must be an object with 'type'. Did you mean { ${meant} }?`);
    },
  };
}

const side = defined('condition', condition(['periodic', 'open'], field));
const sides = object(each([...SIDE_NAMES, 'default'], side), [], {
  ...each(['left', 'right', 'top', 'bottom'], `The sides are ${SIDE_NAMES.join(', ')}.`),
  type: 'Give one condition for all sides, or name each side and a default.',
});
/** A side that is misspelt is known by the condition that it holds. */
const namesSides = (place: Place) =>
  place.value instanceof Map &&
  (place.value.size === 0 ||
    [...SIDE_NAMES, 'default'].some((name) => entry(place, name)) ||
    [...place.value].some(([key, json]) => entry(within(place, key, json), 'type')));
const boundary = either([side, sides], (place) => (namesSides(place) ? sides : side));
const shape = object({ distance: field, condition: condition(['floating'], field, { flux: number }) }, [
  'distance',
  'condition',
]);

const edge = defined('edge', choice(['clamped', 'simply-supported', 'free', 'guided']));
const edges = object(each(SIDE_NAMES.slice(0, 4), edge), SIDE_NAMES.slice(0, 4));
const MATERIAL = { youngsModulus: positive, poissonRatio: number, thickness: field };
const material = object(MATERIAL, Object.keys(MATERIAL));
const support = object({ x: number, y: number, stiffness: positive }, ['x', 'y']);
const forces = object(
  {
    pointLoads: list(object({ x: number, y: number, force: number }, ['x', 'y', 'force']), 'a list of forces'),
    pressure: field,
  },
  ['pointLoads'],
);

const onEdge = defined('meshCondition', condition([], meshField));
const onEdges = record(onEdge, 'an object with a condition for each named edge');

const multigrid = object({
  cycle: choice(['V', 'W', 'F', 'full']),
  preSmooth: whole(0),
  postSmooth: whole(0),
  smoother: choice(['gauss-seidel', 'jacobi']),
  omega: positive,
  levels: whole(1),
});

/** The options that go to `solve`; the others go to the solver's creation. */
export const SOLVE_OPTIONS = {
  rtol: described("The relative residual to stop at. By default the solve runs to the precision's limit.", notNegative),
  atol: notNegative,
  maxIterations: whole(0),
  verify: described('Compares with an f64 solve on the CPU.', flag),
  initial: described('The first guess.', field),
};

const FOR_ALL = { precision: choice(['f32', 'df64', 'f64']), ...SOLVE_OPTIONS };

const OWN_KEYS = {
  poisson: {
    grid: object({ ...GRID, coordinates: choice(['cartesian', 'cylindrical']) }, ['size']),
    boundary: described('One condition for all sides, or one for each. By default u = 0.', boundary),
    coefficient: described('k > 0 in −∇·(k∇u) + c·u = f; 1 by default.', field),
    reaction: described('c ≥ 0; 0 by default.', field),
    fixed: described('Points held at a value.', object({ where: mask, value: field }, ['where'])),
    solid: described('Points left out.', mask),
    shapes: described('Bodies where distance < 0.', list(shape, 'a list of shapes')),
    rhs: described('f; 0 by default.', field),
  },
  plate: {
    grid: object(GRID, ['size']),
    edges: either([edge, edges], (place) => (isObject(place) ? edges : edge)),
    rigidity: described(
      'D, or the material.',
      either([field, material], (place) => (isObject(place) && !entry(place, 'file') ? material : field)),
    ),
    supports: described('Columns, rigid without a stiffness.', list(support, 'a list of columns')),
    pinned: described('Points held at w = 0.', mask),
    clamped: described('Points held at w = 0 with no slope.', mask),
    cutout: described('Points left out.', mask),
    foundation: described('The pressure per deflection of an elastic bed.', field),
    rhs: described(
      'The pressure, or forces at points with or without one.',
      either([field, forces], (place) => (isObject(place) && !entry(place, 'file') ? forces : field)),
    ),
  },
  mesh: {
    mesh: described("A mesh of triangles, in Gmsh's format.", meshFile),
    order: described('Of the elements.', whole(1, 2)),
    coefficient: described('k > 0 in −∇·(k∇u) + c·u = f; 1 by default.', meshField),
    reaction: described('c ≥ 0; 0 by default.', meshField),
    boundary: described(
      'By the name of an edge, or one condition for the whole outline. The rest is insulated.',
      either([onEdge, onEdges], (place) => (typeof entry(place, 'type')?.value === 'string' ? onEdge : onEdges)),
    ),
    rhs: described('f; 0 by default.', meshField),
  },
};

export type Kind = keyof typeof OWN_KEYS;
export const KINDS = Object.keys(OWN_KEYS) as Kind[];

const REQUIRED = { poisson: ['grid'], plate: ['kind', 'grid', 'edges', 'rigidity'], mesh: ['kind', 'mesh'] };

const methodsOf = ({ METHODS, PRECONDITIONERS }: typeof gridOptions | typeof sparseOptions) => ({
  method: choice(METHODS),
  preconditioner: choice(PRECONDITIONERS),
  omega: positive,
});

export const OPTIONS = {
  poisson: { ...methodsOf(gridOptions), multigrid, ...FOR_ALL },
  plate: FOR_ALL,
  mesh: { ...methodsOf(sparseOptions), ordering: choice(ORDERINGS), restart: whole(1), ...FOR_ALL },
};

export function problemRule(kind: Kind): Rule<Record<string, unknown>> {
  const head = { $schema: text, format: choice([FORMAT]), version: whole(1, VERSION), kind: choice([kind]) };
  const description = described('A note for the reader.', text);
  const options = object(OPTIONS[kind], [], { tolerance: "Did you mean 'rtol'?", backend: 'Use the flag --backend.' });
  const ofOtherKinds = KINDS.toReversed().map((other) =>
    each(Object.keys(OWN_KEYS[other]), `It needs "kind": "${other}".`),
  );
  return object({ ...head, description, ...OWN_KEYS[kind], options }, REQUIRED[kind], {
    ...Object.assign({}, ...ofOtherKinds),
    ...each(Object.keys(OPTIONS[kind]), "It belongs in 'options'."),
    ...each(Object.keys(GRID), "It belongs in 'grid'."),
    ...each(['source', 'load', 'f'], "Did you mean 'rhs'?"),
    ...(kind !== 'plate' && { k: "Did you mean 'coefficient'?", c: "Did you mean 'reaction'?" }),
    bc: `Did you mean '${kind === 'plate' ? 'edges' : 'boundary'}'?`,
  });
}

/** The content of schema/problem.schema.json. */
export const problemSchema = () => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A problem for the gridsolve command',
  oneOf: KINDS.map((kind) => ({ title: kind, ...problemRule(kind).schema })),
  definitions: DEFINITIONS,
});
