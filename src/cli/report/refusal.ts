// The library refuses in a programmer's terms, and knows of no files. Here its words become the command's.
import { GridsolveError } from '../../base/errors.js';
import { isFieldFile, type FieldFile, type ParsedProblem } from '../problem/types.js';

/** Remedies that only a program could follow, and what to say in their place. */
const REMEDIES = [
  ["take a 'df64' array", 'use --precision f64'],
  ['Give the content of a .msh file, not its name.', 'Name a .msh file.'],
];

function filesIn(spec: unknown): FieldFile[] {
  if (isFieldFile(spec)) return [spec];
  return typeof spec === 'object' && spec !== null ? Object.values(spec).flatMap(filesIn) : [];
}

/** A refusal that starts with a field's key gets the name of the file that the field came from. */
export function reworded(cause: unknown, parsed: ParsedProblem): unknown {
  if (!(cause instanceof GridsolveError)) return cause;
  let message = REMEDIES.reduce((text, [theirs, ours]) => text.replace(theirs, ours), cause.message);
  for (const { key, name } of filesIn(parsed)) {
    const start = `${parsed.source.name}: ${key.replace(/^options\./, '')} `;
    if (message.startsWith(start)) message = `${start}(from ${name}) ${message.slice(start.length)}`;
  }
  return new GridsolveError(cause.code, message, { cause });
}
