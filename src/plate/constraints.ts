// Rigid columns as orthonormal forms q, so that P = I − Σ q·qᵀ projects onto the deflections that they allow. Only
// columns within a cell of each other share points, so each form stays local.
import { columnsOf, type Form } from './columns.js';
import type { Plate } from './description.js';

/** A form with less than this share of its length outside the span of earlier ones repeats them. */
const REPEATED = 1e-7;

export interface Orthonormal extends Form {
  /** The index of the form that it came from. It is orthogonal to all before that. */
  source: number;
}

/** The indices of the forms, in groups that share no point with one another. Empty forms are left out. */
export function clustersOf(forms: Form[]): number[][] {
  const users = new Map<number, number[]>();
  forms.forEach(({ points }, n) => points.forEach((at) => users.set(at, [...(users.get(at) ?? []), n])));
  const taken = new Set<number>();
  return forms.flatMap(({ points }, first) => {
    if (taken.has(first) || points.length === 0) return [];
    const cluster = new Set([first]);
    for (const n of cluster) {
      taken.add(n);
      for (const at of forms[n].points) users.get(at)!.forEach((other) => cluster.add(other));
    }
    return [[...cluster].sort((a, b) => a - b)];
  });
}

/** Gram-Schmidt within each cluster. */
export function orthonormalise(forms: Form[]): Orthonormal[] {
  return clustersOf(forms).flatMap((cluster) => {
    const basis: Orthonormal[] = [];
    for (const source of cluster) {
      const { points, weights } = forms[source];
      const rest = new Map(points.map((at, n) => [at, weights[n]]));
      // The second pass takes out the rounding of the first.
      for (const q of [...basis, ...basis]) {
        const overlap = q.points.reduce((sum, at, n) => sum + q.weights[n] * (rest.get(at) ?? 0), 0);
        if (overlap) q.points.forEach((at, n) => rest.set(at, (rest.get(at) ?? 0) - overlap * q.weights[n]));
      }
      const length = Math.hypot(...rest.values());
      if (length <= REPEATED * Math.hypot(...weights)) continue;
      basis.push({ source, points: [...rest.keys()], weights: [...rest.values()].map((weight) => weight / length) });
    }
    return basis;
  });
}

export function constraintsOf(plate: Plate): Form[] {
  const rigid = columnsOf(plate).filter(({ stiffness }) => stiffness === Infinity);
  return clustersOf(rigid).flatMap((cluster): Form[] => {
    const basis = orthonormalise(cluster.map((n) => rigid[n]));
    const points = [...new Set(basis.flatMap((form) => form.points))];
    // As many columns as points hold each of them. Unit forms then leave exactly 0 there, and not a rounding of the load.
    return basis.length < points.length ? basis : points.map((at) => ({ points: [at], weights: [1] }));
  });
}

export const springsOf = (plate: Plate) =>
  columnsOf(plate).filter(({ stiffness, points }) => stiffness < Infinity && points.length > 0);
