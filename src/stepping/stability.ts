// The longest stable explicit step: 2 / λ, for the largest eigenvalue λ of M⁻¹S.
//
// With B the magnitudes of that matrix's entries, λ ≤ max (B·v)ᵢ / vᵢ for every v > 0 (Collatz and Wielandt). v = 1 gives
// Gershgorin's bound, which on a plain box is the textbook's. Powers of B bring it down towards λ.
import { invalidInput } from '../base/errors.js';
import type { Description } from '../discretisation/description.js';
import type { Grid, Stencil } from '../discretisation/discretisation.js';
import { discretise } from '../discretisation/discretise.js';
import { sampleAt, type Samples } from '../discretisation/field.js';
import { neighbourRow } from '../discretisation/grid.js';

/** A step that was meant to be the limit may exceed it by its own rounding, or by that of the message. */
const SLACK = 1e-9;
/** Powers cost the host at most about this many points in all, and are between these counts. */
const POWERS = { points: 2 ** 22, least: 8, most: 200 };

/** y = |S|·v */
function applyMagnitudes(grid: Grid, { conductance, leak }: Stencil, v: Float64Array, y: Float64Array): void {
  const { pitch, size } = grid;
  for (let at = 0; at < y.length; at++) y[at] = leak[at] * v[at];
  conductance.forEach((links, axis) => {
    for (let row = 0; row < size[1] * size[2]; row++) {
      const nextRow = neighbourRow(grid, axis, row, 1);
      for (let i = 0, at = pitch * row; i < size[0]; i++, at++) {
        if (!links[at]) continue;
        const other = pitch * nextRow + (axis > 0 ? i : i + 1 < size[0] ? i + 1 : 0);
        const flow = links[at] * (v[at] + v[other]);
        y[at] += flow;
        y[other] += flow;
      }
    }
  });
}

/** A bound on λ, in the caller's units. It is sharpened no further than to `enough`. */
function fastestRate(description: Description, capacity: Samples, enough: number): number {
  const { grid, box, unit, sides, stencil } = discretise(description);
  if (box && typeof capacity === 'number' && !sides.flat().includes('robin')) {
    // An axis of one periodic point carries nothing.
    const links = box.conductance.filter((_, axis) => !grid.periodic[axis] || grid.size[axis] > 1);
    return (unit * links.reduce((sum, link) => sum + 4 * link, box.reaction)) / capacity;
  }
  const { rowScale, weights } = stencil();
  const [nx, ny, nz] = grid.size;
  const [v, y] = [new Float64Array(grid.length).fill(1), new Float64Array(grid.length)];
  const powers = Math.max(POWERS.least, Math.min(POWERS.most, POWERS.points / grid.length));
  let bound = Infinity;
  for (let power = 0; power < powers && bound > enough; power++) {
    applyMagnitudes(grid, stencil(), v, y);
    bound = 0;
    for (let row = 0; row < ny * nz; row++) {
      for (let i = 0, at = grid.pitch * row; i < nx; i++, at++) {
        y[at] *= rowScale[at] && (rowScale[at] * unit) / sampleAt(capacity, nx * row + i) / (weights?.[at] ?? 1);
        bound = Math.max(bound, y[at] / v[at]);
      }
    }
    // Any positive v will do, so one that would underflow is held up.
    for (let at = 0; at < v.length; at++) v[at] = Math.max(y[at] / bound, 1e-200);
  }
  return bound;
}

export function checkStability(description: Description, capacity: Samples, dt: number): void {
  const enough = (2 / dt) * (1 + SLACK);
  const rate = fastestRate(description, capacity, enough);
  if (rate <= enough) return;
  throw invalidInput(
    `dt is beyond the stability limit of scheme 'explicit'. The largest dt that works is ` +
      `${Number((2 / rate).toPrecision(10))}. Take that, or an implicit scheme, which has no limit.`,
  );
}
