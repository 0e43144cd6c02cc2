// @ts-check
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { CommandError } from './command-error.js';

/** The path of a program on PATH. @param {string} name */
export const findProgram = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/**
 * Runs a program and resolves to what it wrote on stdout, unless `stdio` sends that elsewhere.
 * If it fails, the error holds all that was captured.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 */
export async function run(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let stdout = '';
  let stderr = '';
  child.stdout?.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
  const [code, signal] = await once(child, 'close');
  if (code === 0) return stdout;
  const command = [basename(program), ...args].join(' ');
  throw new CommandError(`\`${command}\` ended with ${signal ?? `code ${code}`}.\n${stdout}${stderr}`.trim());
}

/** Shows an installer's output on stderr, which keeps a command's stdout fit for a pipe. */
export const TO_STDERR = /** @type {['ignore', 2, 2]} */ (['ignore', 2, 2]);
