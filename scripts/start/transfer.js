// @ts-check
// Tasks and results between Node and Chrome: JSON, followed by the bytes of the typed arrays that it refers to.

/** The key of what JSON has no form for. No name from a problem file is this. */
const TAG = '\0';
const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array };

/** A function must be a formula, with its `text`. @param {unknown} content @returns {Uint8Array<ArrayBuffer>[]} */
export function pack(content) {
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const arrays = [];
  const json = JSON.stringify(content, (_, value) => {
    if (typeof value === 'function') return { [TAG]: 'formula', text: value.text };
    if (typeof value === 'number' && !Number.isFinite(value)) return { [TAG]: 'number', text: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(/** @type {ArrayBuffer} */ (value.buffer), value.byteOffset, value.byteLength));
    return { [TAG]: value.constructor.name, bytes: value.byteLength };
  });
  return [new TextEncoder().encode(`${json}\n`), ...arrays];
}

/** @param {Uint8Array} bytes @param {(text: string) => unknown} [compile] */
export function unpack(bytes, compile) {
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)), (_, value) => {
    /** @type {'formula' | 'number' | keyof typeof ARRAYS | undefined} */
    const tag = value?.[TAG];
    if (tag === undefined) return value;
    if (tag === 'formula') return compile?.(value.text);
    if (tag === 'number') return Number(value.text);
    return new ARRAYS[tag](new Uint8Array(bytes.subarray(at, (at += value.bytes))).buffer);
  });
}
