import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { startsWith } from '../bytes.js';

const LF = 0x0a;
const SPACE = 0x20;
const DOLLAR = 0x24;
const ZERO = 0x30;
const LONGEST_LINE = 1024;

/** Reads the numbers of a .msh file, which come in the same order as text and in binary. Each read moves on or throws. */
export class Cursor {
  /** For messages. */
  section = '$MeshFormat';
  /** How a binary file stores its numbers. */
  binary?: { littleEndian: boolean; sizeBytes: number };
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #decoder = new TextDecoder();
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  error(problem: string): Error {
    let line = 1;
    for (let at = 0; at < this.#at - 1; at++) if (this.#bytes[at] === LF) line++;
    return invalidInput(
      `Gmsh file, ${this.binary ? `byte ${this.#at}` : `line ${line}`}, in ${this.section}: ${problem}`,
    );
  }

  /** Skips white space, and tells whether anything follows. */
  hasMore(): boolean {
    while (this.#at < this.#bytes.length && this.#bytes[this.#at] <= SPACE) this.#at++;
    return this.#at < this.#bytes.length;
  }

  /** The next line that is not blank, which is text even in a binary file. */
  line(): string {
    if (!this.hasMore()) throw this.#cutShort();
    const start = this.#at;
    this.#at = this.#bytes.indexOf(LF, start) + 1 || this.#bytes.length;
    const text = this.#bytes.subarray(start, Math.min(this.#at, start + LONGEST_LINE));
    const utf8 = this.#decoder.decode(text);
    // Gmsh passes on the bytes of a name, so an older editor's are in Latin-1.
    return (utf8.includes('\ufffd') ? new TextDecoder('latin1').decode(text) : utf8).trim();
  }

  /** Moves to the next place where this ASCII text, which starts with $, stands. */
  skipTo(marker: string): void {
    for (; (this.#at = this.#bytes.indexOf(DOLLAR, this.#at)) >= 0; this.#at++) {
      if (startsWith(this.#bytes, marker, this.#at)) return;
    }
    this.#at = this.#bytes.length;
    throw this.#cutShort();
  }

  double(): number {
    return this.binary ? this.#view.getFloat64(this.#take(8), this.binary.littleEndian) : this.#word();
  }

  int(): number {
    return this.binary ? this.#view.getInt32(this.#take(4), this.binary.littleEndian) : this.#whole(this.#word());
  }

  /** C's size_t. */
  size(): number {
    if (!this.binary) return this.int();
    const { littleEndian, sizeBytes } = this.binary;
    const first = this.#view.getUint32(this.#take(4), littleEndian);
    if (sizeBytes === 4) return first;
    const second = this.#view.getUint32(this.#take(4), littleEndian);
    return this.#whole(littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second);
  }

  /** A number of items that are still to come, each of which takes a byte at least. */
  count(items: string, count = this.size()): number {
    if (Number.isInteger(count) && count >= 0 && count <= this.#bytes.length - this.#at) return count;
    throw this.error(
      `it announces ${count} ${items}, which it cannot hold. It is cut short or damaged: save it again.`,
    );
  }

  /** A count on a line of text. */
  countLine(items: string): number {
    return this.count(items, Number(this.line()));
  }

  skip(count: number, kind: 'double' | 'int' | 'size'): void {
    for (let n = 0; n < count; n++) this[kind]();
  }

  #take(bytes: number): number {
    if (this.#at + bytes > this.#bytes.length) throw this.#cutShort();
    return (this.#at += bytes) - bytes;
  }

  #word(): number {
    if (!this.hasMore()) throw this.#cutShort();
    const bytes = this.#bytes;
    const start = this.#at;
    let end = start;
    let whole = 0;
    for (; end < bytes.length && bytes[end] > SPACE; end++) {
      const digit = bytes[end] - ZERO;
      whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : NaN;
    }
    this.#at = end;
    if (whole < 2 ** 53) return whole;
    const word = this.#decoder.decode(bytes.subarray(start, Math.min(end, start + LONGEST_LINE)));
    const value = end - start > LONGEST_LINE ? NaN : Number(word);
    if (!Number.isNaN(value)) return value;
    throw this.error(`${show(word)} stands where a number should. The file is damaged: save it again.`);
  }

  #whole(value: number): number {
    if (Number.isSafeInteger(value)) return value;
    throw this.error(`${value} stands where a whole number below 2^53 should. The file is damaged: save it again.`);
  }

  #cutShort(): Error {
    return this.error('the file is cut short. Save or fetch it again.');
  }
}
