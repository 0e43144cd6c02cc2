// The checks of --out, all before the solve.
import { randomBytes } from 'node:crypto';
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { invalidInput } from '../../base/errors.js';
import type { Output } from '../engine.js';
import { causeOf, extensionOf } from '../input-file.js';
import type { ParsedProblem } from '../problem/types.js';

const ON_GRIDS = ['npy', 'vti', 'csv', 'png', 'mtx'] as const;
const FORMATS: Record<ParsedProblem['kind'], readonly Output['format'][]> = {
  poisson: ON_GRIDS,
  plate: ON_GRIDS,
  mesh: ['npy', 'vtu', 'csv', 'png', 'mtx'],
  matrix: ['npy', 'csv', 'png', 'mtx'],
};

/** The same for every name and link of one file. */
function identityOf(path: string): string {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found?.ino ? `${found.dev}:${found.ino}` : path;
}

/** The real path, so that a link is written through and not replaced. */
function writablePath(name: string, path: string): string {
  const refuse = (cause: string) => invalidInput(`${name} cannot be written: ${cause}. Choose another --out.`);
  if (!existsSync(dirname(path))) throw refuse(`there is no folder ${dirname(path)}`);
  let found, real;
  try {
    found = statSync(path, { throwIfNoEntry: false });
    real = found ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
    for (const part of found ? [real, dirname(real)] : [dirname(real)]) accessSync(part, constants.W_OK);
  } catch (error) {
    throw refuse(causeOf(error));
  }
  if (found && !found.isFile()) throw refuse(`it is ${found.isDirectory() ? 'a folder' : 'no plain file'}`);
  return real;
}

/** `otherwise` is the format of a name whose extension tells none. */
export function planOutputs(
  names: string[],
  { kind, inputs }: Pick<ParsedProblem, 'kind' | 'inputs'>,
  folder: string,
  otherwise?: Output['format'],
): Output[] {
  const outputs = names.map((name) => {
    const path = writablePath(name, resolve(folder, name));
    const input = inputs.find((file) => identityOf(file.path) === identityOf(path));
    if (input) throw invalidInput(`The solution would overwrite the input ${input.name}. Choose another --out.`);
    const format = FORMATS[kind].find((known) => known === extensionOf(name)) ?? otherwise;
    if (!format) {
      const choices = FORMATS[kind].map((known) => `.${known}`).join(', ');
      throw invalidInput(`--out ${name} is no format for this ${kind} problem. End the name in one of ${choices}.`);
    }
    return { format, name, path, draft: join(dirname(path), `.gridsolve-${randomBytes(6).toString('hex')}.part`) };
  });
  return outputs.filter(({ path }, n) => outputs.findIndex((other) => other.path === path) === n);
}
