// Singular regions as work for threads: pieces of runs of points, and the rounds that merge their sums by region.
import type { SingularRegions } from '../../discretisation/discretisation.js';

/** The words of a Piece in shaders/grid/variable-stencil/pieces.wgsl: first, last, stride, rowScale, region. */
export const PIECE_WORDS = 5;

const POINTS_PER_PIECE = 64;
/** This many pieces of a long run take turns, four points each, so that their loads coalesce. */
const INTERLEAVED = 16;
const MOST_MERGED = 256;

export interface Pieces {
  /** In order of region. */
  words: Uint32Array;
  volumes: Float64Array;
  /** In each round, thread t merges the tallies from bounds[t] up to bounds[t + 1]. The last leaves one a region. */
  rounds: Uint32Array[];
}

export function cutIntoPieces(
  { count, labels }: SingularRegions,
  rowScale: Uint8Array,
  weights?: Float64Array,
): Pieces {
  const found: number[] = [];
  const volumes = new Float64Array(count);
  const starts = new Uint32Array(count + 1);
  for (let first = 0, end = 1; first < labels.length; first = end++) {
    const label = labels[first];
    if (label === 0) continue;
    const scale = rowScale[first];
    const limit = Math.min(labels.length, first + INTERLEAVED * POINTS_PER_PIECE);
    while (end < limit && labels[end] === label && rowScale[end] === scale) end++;
    const pieces = Math.ceil((end - first) / POINTS_PER_PIECE);
    for (let n = 0; n < pieces; n++) found.push(first + 4 * n, end - 1, 4 * pieces, scale, label - 1);
    volumes[label - 1] += (weights?.subarray(first, end).reduce((sum, weight) => sum + weight) ?? end - first) / scale;
    starts[label] += pieces;
  }
  for (let region = 0; region < count; region++) starts[region + 1] += starts[region];

  const words = new Uint32Array(found.length);
  const filled = starts.slice();
  for (let from = 0; from < found.length; from += PIECE_WORDS) {
    const to = PIECE_WORDS * filled[found[from + PIECE_WORDS - 1]]++;
    for (let word = 0; word < PIECE_WORDS; word++) words[to + word] = found[from + word];
  }
  return { words, volumes, rounds: planRounds(starts) };
}

/** `starts` bounds each region's tallies. The rounds are as few as may be, and share the work evenly. */
function planRounds(starts: Uint32Array): Uint32Array[] {
  const regions = starts.length - 1;
  let most = 0;
  for (let region = 0; region < regions; region++) most = Math.max(most, starts[region + 1] - starts[region]);
  if (most <= MOST_MERGED) return [starts];
  const merged = Math.ceil(most ** (1 / Math.ceil(Math.log2(most) / Math.log2(MOST_MERGED))));
  const bounds = [0];
  const nextStarts = new Uint32Array(regions + 1);
  for (let region = 0; region < regions; region++) {
    const end = starts[region + 1];
    for (let at = starts[region]; at < end; at += merged) bounds.push(Math.min(end, at + merged));
    nextStarts[region + 1] = bounds.length - 1;
  }
  return [new Uint32Array(bounds), ...planRounds(nextStarts)];
}
