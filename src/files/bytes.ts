// A file's content, in whatever form a reader is given it, as bytes.
import { show } from '../base/checks.js';
import { GridsolveError, invalidInput } from '../base/errors.js';

export type FileContent = string | Uint8Array | ArrayBuffer | Blob;

export const startsWith = (bytes: Uint8Array, prefix: string, at = 0) =>
  [...prefix].every((character, n) => bytes[at + n] === character.charCodeAt(0));

/** How a reader names itself and its files in messages, and the most bytes that it takes after inflating. */
export interface Reader {
  name: string;
  extension: string;
  holds: string;
  maxBytes: number;
}

/** Gzip is inflated, and an archive refused. The result may be the caller's own memory. */
export async function readBytes(input: unknown, { name, extension, holds, maxBytes }: Reader): Promise<Uint8Array> {
  const checkSize = (size: number) => {
    if (size <= maxBytes) return;
    throw invalidInput(`The file holds more than the limit of ${maxBytes} bytes. Use a smaller ${holds}.`);
  };
  if (input instanceof Blob) checkSize(input.size);
  let bytes = input instanceof Blob ? new Uint8Array(await readBlob(input)) : bytesOf(name, input);
  checkSize(bytes.length);
  if (startsWith(bytes, '\x1f\x8b')) bytes = await inflate(bytes, checkSize);
  const packed = startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'ustar', 257);
  if (packed && bytes.subarray(0, 257).includes(0)) {
    throw invalidInput(`This is an archive. Unpack it, and read the ${extension} file in it.`);
  }
  return bytes;
}

/** Text as bytes in which ASCII characters stand for themselves, with no byte-order mark. */
export function asAscii(given: Uint8Array): Uint8Array {
  let bytes = narrow(given);
  while (startsWith(bytes, '\xef\xbb\xbf')) bytes = bytes.subarray(3);
  return bytes;
}

function bytesOf(reader: string, input: unknown): Uint8Array {
  if (typeof input === 'string') return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw invalidInput(`${reader} takes a file's content as a string, Uint8Array or Blob, but was given ${show(input)}.`);
}

const readBlob = (blob: Blob) =>
  blob.arrayBuffer().catch((cause: unknown) => {
    throw new GridsolveError('invalid-input', 'The file could not be read. Choose it again.', { cause });
  });

async function inflate(bytes: Uint8Array, checkSize: (size: number) => void): Promise<Uint8Array> {
  // Small pieces, because a stream inflates all of one before its output can be counted.
  const packed = bytes.slice();
  let sent = 0;
  const source = new ReadableStream<BufferSource>({
    pull: (stream) =>
      sent < packed.length ? stream.enqueue(packed.subarray(sent, (sent += 2 ** 16))) : stream.close(),
  });
  const reader = source.pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      checkSize((size += chunk.value.length));
      chunks.push(chunk.value);
    }
  } catch (cause) {
    await reader.cancel().catch(() => {});
    if (cause instanceof GridsolveError) throw cause;
    throw new GridsolveError('invalid-input', 'The gzip data is truncated or damaged. Fetch the file again.', {
      cause,
    });
  }
  return joinBytes(chunks);
}

/** UTF-16 of either byte order, known by its mark or by the zero byte of its first character, as UTF-8. */
function narrow(bytes: Uint8Array): Uint8Array {
  const little = startsWith(bytes, '\xff\xfe') || (bytes[0] > 0 && bytes[1] === 0);
  const big = startsWith(bytes, '\xfe\xff') || (bytes[0] === 0 && bytes[1] > 0);
  if (!little && !big) return bytes;
  return new TextEncoder().encode(new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes));
}

export function joinBytes(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
