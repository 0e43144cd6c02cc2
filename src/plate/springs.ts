// Springs as the device applies them. Stiff ones that nearly repeat one another, or a rigid column, would cancel digits
// in the columns' correction, so they are replaced by orthogonal ones of the same energy.
import { wholeDot } from '../dense/lines.js';
import { clustersOf, constraintsOf, springsOf } from './constraints.js';
import type { Plate } from './description.js';
import type { Spring } from './matrix.js';

/** In the units of K, about the stiffness of one point of the plate. A stiffer spring has a unit form, orthogonal to all others. */
export const STIFF = 16;
/** What is left of a vector below this share of its length is rounding. */
const VANISHED = 2 ** -46;
const ORTHOGONAL = 2 ** -50;
const MOST_SWEEPS = 30;

/** They act as the plate's own do on every deflection that its rigid columns allow. */
export function independentSprings(plate: Plate): Spring[] {
  const forms = [...constraintsOf(plate).map((form) => ({ ...form, stiffness: Infinity })), ...springsOf(plate)];
  return clustersOf(forms).flatMap((cluster) => {
    const members = cluster.map((n) => forms[n]);
    const springs = members.filter(({ stiffness }) => stiffness < Infinity);
    if (springs.reduce((sum, { stiffness }) => sum + stiffness, 0) <= STIFF) return springs;
    const points = [...new Set(members.flatMap((form) => form.points))];
    const spread = (form: Spring, factor: number) =>
      Float64Array.from(points, (at) => factor * (form.weights[form.points.indexOf(at)] ?? 0));
    const rigid = members.filter(({ stiffness }) => stiffness === Infinity).map((form) => spread(form, 1));
    const roots = springs.map((spring) => spread(spring, Math.sqrt(spring.stiffness)));
    return orthogonalise(roots, rigid).map((root) => {
      const stiffness = wholeDot(root, root);
      return { points, weights: Array.from(root, (value) => value / Math.sqrt(stiffness)), stiffness };
    });
  });
}

/** Hestenes' plane rotations keep Σ v·vᵀ. The vectors first lose their parts along the orthonormal `others`. */
function orthogonalise(vectors: Float64Array[], others: Float64Array[]): Float64Array[] {
  const floors = vectors.map((v) => VANISHED ** 2 * wholeDot(v, v));
  const removeOthers = (v: Float64Array) =>
    others.forEach((q) => {
      const overlap = wholeDot(q, v);
      q.forEach((value, n) => (v[n] -= overlap * value));
    });
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    vectors.forEach(removeOthers);
    vectors.forEach((a, m) => {
      for (const [n, b] of vectors.slice(0, m).entries()) {
        const [aa, bb, ab] = [wholeDot(a, a), wholeDot(b, b), wholeDot(a, b)];
        if (aa <= floors[m] || bb <= floors[n] || Math.abs(ab) <= ORTHOGONAL * Math.sqrt(aa * bb)) continue;
        rotate(a, b, Math.atan((2 * ab) / (aa - bb)) / 2);
        rotated = true;
      }
    });
  }
  vectors.forEach(removeOthers);
  return vectors.filter((v, m) => wholeDot(v, v) > floors[m]);
}

function rotate(a: Float64Array, b: Float64Array, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  a.forEach((value, n) => {
    a[n] = cos * value + sin * b[n];
    b[n] = cos * b[n] - sin * value;
  });
}
