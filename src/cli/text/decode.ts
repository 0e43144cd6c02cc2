import { invalidInput } from '../../base/errors.js';
import { asAscii, startsWith } from '../../files/bytes.js';

const FOREIGN = [
  ['PK\x03\x04', 'a workbook or an archive'],
  ['\xd0\xcf\x11\xe0', 'a workbook'],
  ['\x1f\x8b', 'compressed'],
  ['{\\rtf', 'rich text'],
];

/** UTF-8 or UTF-16, with or without a mark, or else Windows' Western code page. Every line then ends in LF. */
export function decodeText(name: string, given: Uint8Array): string {
  const bytes = asAscii(given);
  const foreign = FOREIGN.find(([magic]) => startsWith(given, magic))?.[1] ?? (bytes.includes(0) && 'not text');
  if (foreign) throw invalidInput(`${name} is ${foreign}. Save it as plain text, in UTF-8.`);
  let text;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  // DOS ended a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r{0,2}\n|\r/g, '\n');
}
