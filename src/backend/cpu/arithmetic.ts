// The CPU's twin of the Real prelude: each operation rounds as its precision does.
import type { Precision } from '../../base/precision.js';

type Operation = (a: number, b: number) => number;

export interface Arithmetic {
  precision: Precision;
  /** The nearest value of this precision. Parameters need it; values read from a vector do not. */
  round: (a: number) => number;
  add: Operation;
  sub: Operation;
  mul: Operation;
  div: Operation;
}

const { fround } = Math;

// A df64 value travels as the f64 sum of its words, and every step between is an f32 operation.
function roundPair(a: number): number {
  const high = fround(a);
  return high + fround(a - high);
}

function addPairs(a: number, b: number): number {
  const aHigh = fround(a);
  const bHigh = fround(b);
  const aLow = fround(a - aHigh);
  const bLow = fround(b - bHigh);
  // Two-sum of the high words, and of the low words.
  const s = fround(aHigh + bHigh);
  const sPart = fround(s - aHigh);
  const sError = fround(fround(aHigh - fround(s - sPart)) + fround(bHigh - sPart));
  const t = fround(aLow + bLow);
  const tPart = fround(t - aLow);
  const tError = fround(fround(aLow - fround(t - tPart)) + fround(bLow - tPart));
  const carry = fround(sError + t);
  const high = fround(s + carry);
  return high + fround(fround(carry - fround(high - s)) + tError);
}

function multiplyPairs(a: number, b: number): number {
  const aHigh = fround(a);
  const bHigh = fround(b);
  const product = fround(aHigh * bHigh);
  // Two f32 values multiply exactly in f64, so this is the two-product's error term.
  const error = fround(aHigh * bHigh - product);
  const cross = fround(fround(aHigh * fround(b - bHigh)) + fround(fround(a - aHigh) * bHigh));
  return product + fround(error + cross);
}

function dividePairs(a: number, b: number): number {
  const first = fround(fround(a) / fround(b));
  const rest = addPairs(a, -multiplyPairs(b, first));
  const second = fround(fround(rest) / fround(b));
  const third = fround(fround(addPairs(rest, -multiplyPairs(b, second))) / fround(b));
  return addPairs(first + second, third);
}

export const arithmetics: Record<Precision, Arithmetic> = {
  f32: {
    precision: 'f32',
    round: fround,
    add: (a, b) => fround(a + b),
    sub: (a, b) => fround(a - b),
    mul: (a, b) => fround(a * b),
    div: (a, b) => fround(a / b),
  },
  df64: {
    precision: 'df64',
    round: roundPair,
    add: addPairs,
    sub: (a, b) => addPairs(a, -b),
    mul: multiplyPairs,
    div: dividePairs,
  },
  f64: {
    precision: 'f64',
    round: (a) => a,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul: (a, b) => a * b,
    div: (a, b) => a / b,
  },
};
