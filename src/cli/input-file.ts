// Finding and reading the files that a user names.
import { readdirSync, statSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, extname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { GridsolveError, invalidInput } from '../base/errors.js';
import type { InputFile } from './problem/types.js';
import { nearest } from './text/suggest.js';

/** In lower case, with no dot. */
export const extensionOf = (path: string) => extname(path).slice(1).toLowerCase();

/** The system's words for a failure, without Node's call and path. */
export function causeOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

/** Why `path` is no file to read, with the remedy; undefined if it is one. */
export function whyMissing(path: string): string | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found?.isFile()) return undefined;
    if (found) return `${path} is ${found.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a plain file.`;
    const meant = nearest(basename(path), readdirSync(dirname(path)));
    return `there is no file ${path}. ${meant ? `Did you mean '${meant}'?` : 'Check the name.'}`;
  } catch (error) {
    return `${path} cannot be opened: ${causeOf(error)}. Check the path.`;
  }
}

/** A file that is too large is refused by its size alone. */
export async function readInput({ path, name }: InputFile, maxBytes: number, remedy: string): Promise<Uint8Array> {
  const refuse = (error: unknown): never => {
    throw invalidInput(`${name} cannot be read: ${causeOf(error)}. Check the file and its permissions.`);
  };
  const { size } = await stat(path).catch(refuse);
  if (size > maxBytes) {
    throw invalidInput(`${name} is too large: ${size} bytes, and the limit is ${maxBytes / 2 ** 20} MiB. ${remedy}`);
  }
  if (size === 0) throw invalidInput(`${name} is empty. Save it again.`);
  return readFile(path).catch(refuse);
}

/** Puts a file's name before the library's refusal, which knows of no files. */
export async function naming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw cause instanceof GridsolveError
      ? new GridsolveError(cause.code, `${name}: ${cause.message}`, { cause })
      : cause;
  }
}
