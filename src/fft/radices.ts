// Which butterflies a machine uses, and how a length splits into them.
import type { Backend } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';

/** The radices that a line of this length may use. */
export type Radices = (length: number) => number[];

const LARGE_PRIMES = [17, 19, 23, 29, 31, 37];

/** Lines up to this length do without the butterflies that are slowest to compile. */
const SHORT = 400;

export const cpuRadices: Radices = () => [2, 3, 4, 5, 7, 8, 11, 13, ...LARGE_PRIMES];

/**
 * A pass over memory costs more than its arithmetic, so radices are as high as registers allow. A software adapter
 * has none to run out of. A df64 butterfly is some twenty times the code of an f32 one, and must compile quickly.
 */
export function radicesFor({ kind, tuning }: Backend, precision: Precision): Radices {
  if (kind === 'cpu') return cpuRadices;
  if (precision === 'df64') return (length) => [2, 3, 4, 5, 8, ...(length > SHORT ? [7] : [])];
  const [always, long] = tuning.workgroupMemory
    ? [[6, 12, 15], []]
    : [
        [25, 32],
        [20, 24, 30, 36, 40, 48, 64],
      ];
  return (length) => [
    2,
    3,
    4,
    5,
    7,
    8,
    9,
    10,
    11,
    13,
    16,
    ...always,
    ...(length > SHORT ? [...long, ...LARGE_PRIMES] : []),
  ];
}

/** The fewest radices whose product is `length`, as even as can be, in ascending order; undefined if there are none. */
export function factorise(length: number, radices: Radices): number[] | undefined {
  const allowed = radices(length);
  const cost = (factors: number[]) => factors.reduce((sum, radix) => sum + 1000 + radix, 0);
  const known = new Map<number, number[] | undefined>([[1, []]]);
  const split = (n: number): number[] | undefined => {
    if (known.has(n)) return known.get(n);
    let best: number[] | undefined;
    for (const radix of allowed) {
      const rest = n % radix ? undefined : split(n / radix);
      if (rest && (!best || cost([...rest, radix]) < cost(best))) best = [...rest, radix];
    }
    known.set(n, best);
    return best;
  };
  return length === 1 ? [1] : split(length)?.sort((a, b) => a - b);
}

/** The length of at least `least` that is cheapest to transform, among 1, 3, 5 and 25 times a power of two. */
export function convenientLength(least: number, radices: Radices): number {
  const work = (length: number) => length * factorise(length, radices)!.length;
  return [1, 3, 5, 25]
    .map((odd) => odd * 2 ** Math.max(0, Math.ceil(Math.log2(least / odd))))
    .reduce((best, length) => (work(length) < work(best) ? length : best));
}
