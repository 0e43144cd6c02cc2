import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that goes when the test ends. */
export async function scratch() {
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-peers-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}
