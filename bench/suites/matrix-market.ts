import { readMatrixMarket } from 'gridsolve';
import type { Suite } from '../harness.js';

/** Five scattered entries a row on average, in no order, with values of full precision. */
function randomFile(entries: number): string {
  const size = entries / 5;
  let state = 1;
  const nextIndex = () => 1 + Math.floor(((state = (48271 * state) % 0x7fffffff) / 0x7fffffff) * size);
  const blocks = Array.from({ length: entries / 1000 }, (_, block) =>
    Array.from({ length: 1000 }, (_, line) => {
      const n = 1000 * block + line;
      return `${nextIndex()} ${nextIndex()} ${Math.sin(n).toExponential(16)}`;
    }).join('\n'),
  );
  return ['%%MatrixMarket matrix coordinate real general', `${size} ${size} ${entries}`, ...blocks].join('\n');
}

function splitIntoNumbers(text: string): number {
  let sum = 0;
  for (const line of text.split('\n').slice(2)) for (const field of line.split(' ')) sum += Number(field);
  return sum;
}

const suite: Suite = async (bench) => {
  const entries = bench.smoke ? 50_000 : 5_000_000;
  const measure = async (text: string) => {
    let bytes = 0;
    const { ms } = await bench.time(async () => {
      const { rowOffsets, columnIndices, values } = await readMatrixMarket(text);
      bytes = rowOffsets.byteLength + columnIndices.byteLength + values.byteLength;
    }, 3);
    return { ms, bytes };
  };
  const small = await measure(randomFile(entries / 10));
  const text = randomFile(entries);
  const { ms, bytes } = await measure(text);
  const split = await bench.time(() => splitIntoNumbers(text), 3);
  bench.report({ name: `reading ${entries} entries`, value: ms / split.ms, unit: '× splitting', atMost: 4, ms });
  bench.report({ name: 'ten times the entries: time', value: ms / small.ms, unit: '×', atMost: 13 });
  bench.report({ name: 'ten times the entries: bytes returned', value: bytes / small.bytes, unit: '×', atMost: 13 });
};

export default suite;
