// Files that are read and written in pieces. The calls block, so long loops `breathe` between pieces.
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { bytesOf } from '../../files/numbers.js';

/** The bytes of one piece. */
export const PIECE = 2 ** 20;

/** Lets a signal's handler run, and throws if one has. */
export async function breathe(signal: AbortSignal): Promise<void> {
  await setImmediate();
  signal.throwIfAborted();
}

export class OpenFile {
  readonly #descriptor: number;
  #end = 0;

  constructor(path: string, flags: 'r' | 'r+' | 'w+') {
    this.#descriptor = openSync(path, flags);
  }

  get size(): number {
    return fstatSync(this.#descriptor).size;
  }

  /** Shorter than `length` only at the file's end. The bytes start a buffer of their own. */
  read(position: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.from(new ArrayBuffer(length));
    let done = 0;
    for (let count = 1; count > 0 && done < length; done += count) {
      count = readSync(this.#descriptor, bytes, done, Math.min(length - done, 2 ** 30), position + done);
    }
    return bytes.subarray(0, done);
  }

  /** By default after all that was written so far. */
  write(data: ArrayBufferView, position = this.#end): void {
    const bytes = bytesOf(data);
    for (let done = 0; done < bytes.length;) {
      done += writeSync(this.#descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), position + done);
    }
    this.#end = Math.max(this.#end, position + bytes.length);
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

/** Closes together all the files that it opened. */
export class OpenFiles {
  readonly #files: OpenFile[] = [];

  open(...args: ConstructorParameters<typeof OpenFile>): OpenFile {
    this.#files.push(new OpenFile(...args));
    return this.#files.at(-1)!;
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.close();
  }
}
