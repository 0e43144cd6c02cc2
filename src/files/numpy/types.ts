// NumPy's real, integer and boolean types, and the typed arrays that hold them.
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { timesPowerOfTwo } from '../../base/precision.js';

export type NumberArray =
  Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array;

/** The types that JavaScript has too. */
export const NATIVE = {
  f8: Float64Array,
  f4: Float32Array,
  i4: Int32Array,
  u4: Uint32Array,
  i2: Int16Array,
  u2: Uint16Array,
  i1: Int8Array,
  u1: Uint8Array,
};

/** From bytes of its own, least significant first. */
type Decoder = (data: ArrayBuffer) => NumberArray;

const DECODERS: Record<string, Decoder> = {
  ...Object.fromEntries(
    Object.entries(NATIVE).map(([code, Type]): [string, Decoder] => [code, (data) => new Type(data)]),
  ),
  b1: (data) => new Uint8Array(data).map((byte) => Number(byte !== 0)),
  i8: (data) => Float64Array.from(new BigInt64Array(data), Number),
  u8: (data) => Float64Array.from(new BigUint64Array(data), Number),
  f2: (data) => new Float32Array(new Uint16Array(data)).map(fromHalf),
  f12: (data) => fromLongDoubles(data, 12),
  f16: (data) => fromLongDoubles(data, 16),
};

const REFUSALS: Record<string, string> = {
  O: 'pickled Python objects, which could run code. Save array.astype(float)',
  c: 'complex numbers. Save its real or its imaginary part',
};

export function typeOf(descr: string): { width: number; bigEndian: boolean; decode: Decoder } {
  const code = descr.replace(/^[<>|=]/, '').replace('?', 'b1');
  if (Object.hasOwn(DECODERS, code)) {
    return { width: Number(code.slice(1)), bigEndian: descr[0] === '>', decode: DECODERS[code] };
  }
  const refusal = REFUSALS[code[0]] ?? 'no real numbers, integers or booleans. Save array.astype(float)';
  throw invalidInput(`The array's type is ${show(descr)}: it holds ${refusal}.`);
}

/** An IEEE number of any width. `top` is its largest exponent field, and `significand` has a leading 1. */
function fromFields(negative: number, exponent: number, top: number, significand: number): number {
  const special = significand > 1 ? NaN : Infinity;
  const power = Math.max(-1100, Math.min(1100, Math.max(1, exponent) - (top >> 1)));
  const magnitude = exponent === top ? special : timesPowerOfTwo(significand - Number(exponent === 0), power);
  return negative ? -magnitude : magnitude;
}

const fromHalf = (bits: number) => fromFields(bits >> 15, (bits >> 10) & 31, 31, 1 + (bits & 1023) / 1024);

/**
 * x86 pads 80 bits with anything, Arm has IEEE's 128, and the header does not say which. Only x86 stores the leading 1,
 * and only Arm has a round number's exponent in the last two bytes, with zeros in the first ten.
 */
function fromLongDoubles(data: ArrayBuffer, width: number): Float64Array {
  const view = new DataView(data);
  const starts = new Float64Array(data.byteLength / width).map((_, n) => n * width);
  const head = (at: number) => view.getUint16(at, true);
  const bits = (at: number) => view.getBigUint64(at, true);
  const fitsX86 = starts.every((at) => (head(at + 8) & 0x7fff) > 0 === head(at + 6) >= 0x8000);
  const isRoundOnArm = (at: number) => Math.abs((head(at + 14) & 0x7fff) - 0x3fff) < 1024;
  const x86 =
    width === 12 || (fitsX86 && (starts.some(head) || starts.some((at) => head(at + 8)) || !starts.some(isRoundOnArm)));
  return starts.map((at) => {
    const top = head(at + (x86 ? 8 : 14));
    const fraction = x86 ? BigInt.asUintN(64, bits(at) << 1n) : bits(at + 6);
    return fromFields(top >> 15, top & 0x7fff, 0x7fff, Number((1n << 64n) + fraction) / 2 ** 64);
  });
}
