import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const PERCENT = 0x25;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const D = 0x64;
const E = 0x65;
const LOWER_CASE = 0x20;
const EXACT_POWERS = /* @__PURE__ */ Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));
const WINDOW = 2 ** 16;

/** Reads numbers from lines of bytes. A % ends a line's data, and control characters count as spaces. */
export class Scanner {
  /** From 1. */
  line = 1;
  readonly #bytes: Uint8Array;
  #at = 0;
  /** Some of the bytes as text, one character each, from #windowStart. */
  #window = '';
  #windowStart = 0;
  readonly #decoder = new TextDecoder('latin1');

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get bytesLeft(): number {
    return this.#bytes.length - this.#at;
  }

  error(problem: string, line = this.line): Error {
    return invalidInput(`Matrix Market, line ${line}: ${problem}`);
  }

  /** Skips spaces, and tells whether the line has more data. */
  hasField(): boolean {
    const bytes = this.#bytes;
    for (; this.#at < bytes.length; this.#at++) {
      const byte = bytes[this.#at];
      if (byte > SPACE) return byte !== PERCENT;
      if (byte === LF || byte === CR) break;
    }
    return false;
  }

  /** Moves on to the next data, past comments and blank lines. False at the end of the file. */
  findData(): boolean {
    while (!this.hasField()) if (!this.nextLine()) return false;
    return true;
  }

  /** False where there is none. */
  nextLine(): boolean {
    const bytes = this.#bytes;
    let at = this.#at;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.#at = at += at + 1 < bytes.length && bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    if (at >= bytes.length) return false;
    this.line++;
    return true;
  }

  /** The start of the rest of the line. */
  peek(): string {
    return new TextDecoder().decode(this.#bytes.subarray(this.#at, this.#at + 256)).split(/[\r\n]/)[0];
  }

  /** The next field as the nearest f64. `what` names it in errors. */
  number(what: string): number {
    if (!this.hasField()) throw this.error(`${what} is missing. Is the file truncated?`);
    const bytes = this.#bytes;
    const { length } = bytes;
    const start = this.#at;
    const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
    let at = first;
    let point = -1;
    let mantissa = 0;
    for (; at < length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) mantissa = 10 * mantissa + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    const end = at;
    if (end - first === (point < 0 ? 0 : 1)) throw this.#notANumber(what);
    this.#at = at;
    const exponent = this.#endsField(at) ? 0 : this.#exponent(point >= 0);
    if (Number.isNaN(exponent)) {
      this.#at = start;
      throw this.#notANumber(what);
    }

    // One operation on two exact numbers rounds correctly. Anything else is left to the language's own parser.
    const power = point < 0 ? exponent : exponent - (end - point - 1);
    let value: number;
    if (mantissa < 2 ** 53 && Math.abs(power) < EXACT_POWERS.length) {
      value = power < 0 ? mantissa / EXACT_POWERS[-power] : mantissa * EXACT_POWERS[power];
    } else {
      const digits = this.#text(first, end);
      value = Number(exponent === 0 ? digits : `${digits}e${exponent}`);
      if (value === Infinity) throw this.error(`${what} is too large for a 64-bit float. Scale the matrix.`);
    }
    return bytes[start] === MINUS ? -value : value;
  }

  #endsField(at: number): boolean {
    return at >= this.#bytes.length || this.#bytes[at] <= SPACE || this.#bytes[at] === PERCENT;
  }

  /** NaN if it is malformed. Fortran may write D for E, and drops the letter before three digits. */
  #exponent(hasPoint: boolean): number {
    const bytes = this.#bytes;
    let at = this.#at;
    const lettered = (bytes[at] | LOWER_CASE) === E || (bytes[at] | LOWER_CASE) === D;
    if (lettered) at++;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let value = 0;
    for (; !this.#endsField(at); at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return NaN;
      value = Math.min(10 * value + digit, 1e12);
    }
    this.#at = at;
    if (lettered ? at === first : !hasPoint || at - first !== 3) return NaN;
    return sign === MINUS ? -value : value;
  }

  #text(start: number, end: number): string {
    if (end > this.#windowStart + this.#window.length) {
      this.#window = this.#decoder.decode(this.#bytes.subarray(start, Math.max(end, start + WINDOW)));
      this.#windowStart = start;
    }
    return this.#window.slice(start - this.#windowStart, end - this.#windowStart);
  }

  #notANumber(what: string): Error {
    const [field] = this.peek().split(/[ \t]/);
    const remedy = field.includes(',')
      ? 'It has a comma: use a decimal point, and spaces between fields.'
      : 'Write a finite number such as -1.5e-3, with spaces between fields.';
    return this.error(`${what} is ${show(field)}, which is not a number. ${remedy}`);
  }
}
