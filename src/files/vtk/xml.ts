// VTK's XML files, as a list of byte runs: a large array never becomes a string.
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { joinBytes } from '../bytes.js';
import { bytesOf, checkWritable, type TypeCode } from '../numbers.js';
import type { NumberArray } from '../numpy/types.js';

export type Xml = Uint8Array[];

const TYPES: Record<TypeCode, string> = {
  f8: 'Float64',
  f4: 'Float32',
  i4: 'Int32',
  u4: 'UInt32',
  i2: 'Int16',
  u2: 'UInt16',
  i1: 'Int8',
  u1: 'UInt8',
};

const encode = (text: string) => new TextEncoder().encode(text);

function escaped(text: string): string {
  if (/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text)) {
    throw invalidInput(`The name ${show(JSON.stringify(text).slice(1, -1))} has a character that XML cannot hold.`);
  }
  return text.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An attribute that is undefined is left out. */
export function element(tag: string, attributes: Record<string, string | number | undefined>, ...children: Xml[]): Xml {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const listed = given.map(([name, value]) => ` ${name}="${escaped(String(value))}"`).join('');
  return [encode(`<${tag}${listed}>\n`), ...children.flat(), encode(`</${tag}>\n`)];
}

function base64(bytes: Uint8Array): Uint8Array {
  const digits = encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=');
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = digits[(bits >> shift) & 63];
  }
  return text.fill(digits[64], Math.ceil((4 * bytes.length) / 3));
}

export function dataArray(name: string, values: NumberArray, components = 1): Xml {
  const type = TYPES[checkWritable(name, values).code];
  const counted = joinBytes([bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values)]);
  const attributes = { type, Name: name, NumberOfComponents: components, format: 'binary' };
  return element('DataArray', attributes, [base64(counted), encode('\n')]);
}

export function vtkFile(type: string, attributes: Record<string, string>, piece: Xml): Uint8Array {
  const head = { type, version: '1.0', byte_order: 'LittleEndian', header_type: 'UInt64' };
  return joinBytes([encode('<?xml version="1.0"?>\n'), ...element('VTKFile', head, element(type, attributes, piece))]);
}
