// The slopes that give a piecewise cubic a continuous second derivative (de Boor, A Practical Guide to Splines, ch. IV).
import { chordsOf } from './hermite.js';
import type { InterpolationOptions } from './types.js';

/** below·s[i − 1] + diagonal·s[i] + above·s[i + 1] = rhs */
type Row = [below: number, diagonal: number, above: number, rhs: number];

function solveTridiagonal(rows: Row[]): number[] {
  const ratios: number[] = [];
  const s: number[] = [];
  rows.forEach(([below, diagonal, above, rhs], i) => {
    const pivot = diagonal - (i ? below * ratios[i - 1] : 0);
    ratios.push(above / pivot);
    s.push((rhs - (i ? below * s[i - 1] : 0)) / pivot);
  });
  for (let i = s.length - 2; i >= 0; i--) s[i] -= ratios[i] * s[i + 1];
  return s;
}

export function splineSlopes(x: number[], y: number[], ends: NonNullable<InterpolationOptions['ends']>): number[] {
  const { h, chords } = chordsOf(x, y);
  const last = h.length - 1;
  /** The second derivatives of two pieces agree where they join. */
  const joint = (i: number, j: number): Row => {
    const share = h[j] / (h[i] + h[j]);
    return [share, 2, 1 - share, 3 * (share * chords[i] + (1 - share) * chords[j])];
  };
  const inner = h.slice(1).map((_, i) => joint(i, i + 1));
  const clamped = (rows: Row[], a: number, b: number) => solveTridiagonal([[0, 1, 0, a], ...rows, [0, 1, 0, b]]);
  if (typeof ends !== 'string') return clamped(inner, ...ends);

  if (ends === 'periodic') {
    // The slopes are linear in the one that both ends share, which the joint between the ends then gives.
    const base = clamped(inner, 0, 0);
    const response = clamped(
      inner.map((row) => row.with(3, 0) as Row),
      1,
      1,
    );
    const [below, diagonal, above, rhs] = joint(last, 0);
    const apply = (s: number[]) => below * s[last] + diagonal * s[0] + above * s[1];
    const shared = (rhs - apply(base)) / apply(response);
    return base.map((slope, i) => slope + shared * response[i]);
  }

  /** For the end piece i, whose neighbour is j: the factors of the end's slope and of the next one, and the rhs. */
  const end = (i: number, j: number): [number, number, number] => {
    if (ends === 'natural' || h.length === 1) return [2, 1, 3 * chords[i]];
    // Three points have only a parabola.
    if (h.length === 2) return [1, 1, 2 * chords[i]];
    const share = h[i] / (h[i] + h[j]);
    return [1 - share, 1, (2 + share) * (1 - share) * chords[i] + share * share * chords[j]];
  };
  const [own, next, rhs] = end(last, last - 1);
  return solveTridiagonal([[0, ...end(0, 1)], ...inner, [next, own, 0, rhs]]);
}
