// Slopes with which a piecewise cubic never overshoots its data: PCHIP (Fritsch and Butland, 1984).
import { chordsOf } from './hermite.js';

export function monotoneSlopes(x: number[], y: number[]): number[] {
  const { h, chords } = chordsOf(x, y);
  if (h.length === 1) return [chords[0], chords[0]];
  const agree = (a: number, b: number) => Math.sign(a) * Math.sign(b) > 0;

  /** A harmonic mean of the two chords, and 0 at an extremum. */
  function between(i: number, j: number): number {
    const [first, second] = [2 * h[j] + h[i], h[j] + 2 * h[i]];
    return agree(chords[i], chords[j]) ? (first + second) / (first / chords[i] + second / chords[j]) : 0;
  }

  /** The parabola's slope at the end of piece i, held to what keeps that piece monotone. */
  function atEnd(i: number, j: number): number {
    const slope = ((2 * h[i] + h[j]) * chords[i] - h[i] * chords[j]) / (h[i] + h[j]);
    return agree(slope, chords[i]) ? Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(chords[i])) : 0;
  }

  return [atEnd(0, 1), ...h.slice(1).map((_, i) => between(i, i + 1)), atEnd(h.length - 1, h.length - 2)];
}
