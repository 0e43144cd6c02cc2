import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The versions that have a folder here. */
export const RELEASES = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

export const readPinned = (release, file) => readFileSync(join(import.meta.dirname, release, file), 'utf8');
