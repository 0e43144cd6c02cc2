// All that a formula can name. These are Maps, so that no name of a prototype is among them.
export type Term = (x: number, y: number, z: number) => number;

export const VARIABLES = new Map<string, Term>([
  ['x', (x) => x],
  ['y', (_, y) => y],
  ['z', (_, __, z) => z],
]);

export const CONSTANTS = new Map(Object.entries({ pi: Math.PI, tau: 2 * Math.PI, e: Math.E, true: 1, false: 0 }));

/** With the sign of b, so that a pattern repeats across 0. */
const mod = (a: number, b: number) => a - b * Math.floor(a / b);

const OF_ONE = 'sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10';
const MORE_OF_ONE = 'sqrt cbrt abs sign floor ceil round trunc';
const { atan2, pow, hypot, min, max } = Math;

/** `arity` is absent where any number from 2 on will do. */
export const FUNCTIONS = new Map<string, { arity?: number; apply: (...values: number[]) => number }>([
  ...`${OF_ONE} ${MORE_OF_ONE}`.split(' ').map((name) => [name, { arity: 1, apply: Math[name as 'sin'] }] as const),
  ['ln', { arity: 1, apply: Math.log }],
  ['atan2', { arity: 2, apply: atan2 }],
  ['pow', { arity: 2, apply: pow }],
  ['mod', { arity: 2, apply: mod }],
  ['clamp', { arity: 3, apply: (value, low, high) => min(max(value, low), high) }],
  ['hypot', { apply: hypot }],
  ['min', { apply: min }],
  ['max', { apply: max }],
]);

type Operator = (a: Term, b: Term) => Term;

const and: Operator = (a, b) => (x, y, z) => (a(x, y, z) && b(x, y, z) ? 1 : 0);
const or: Operator = (a, b) => (x, y, z) => (a(x, y, z) || b(x, y, z) ? 1 : 0);

export const OPERATORS: Record<string, Operator> = {
  '+': (a, b) => (x, y, z) => a(x, y, z) + b(x, y, z),
  '-': (a, b) => (x, y, z) => a(x, y, z) - b(x, y, z),
  '*': (a, b) => (x, y, z) => a(x, y, z) * b(x, y, z),
  '/': (a, b) => (x, y, z) => a(x, y, z) / b(x, y, z),
  '%': (a, b) => (x, y, z) => mod(a(x, y, z), b(x, y, z)),
  '^': (a, b) => (x, y, z) => a(x, y, z) ** b(x, y, z),
  '<': (a, b) => (x, y, z) => +(a(x, y, z) < b(x, y, z)),
  '<=': (a, b) => (x, y, z) => +(a(x, y, z) <= b(x, y, z)),
  '>': (a, b) => (x, y, z) => +(a(x, y, z) > b(x, y, z)),
  '>=': (a, b) => (x, y, z) => +(a(x, y, z) >= b(x, y, z)),
  '==': (a, b) => (x, y, z) => +(a(x, y, z) === b(x, y, z)),
  '!=': (a, b) => (x, y, z) => +(a(x, y, z) !== b(x, y, z)),
  and,
  or,
  '&&': and,
  '||': or,
};
