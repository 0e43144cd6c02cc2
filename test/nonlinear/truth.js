// Answers that owe nothing to the solver.
import { denseSystem, multiply } from '../discretisation/dense-reference.js';

/** The source for which `exact(x, y, z)` solves the discrete problem, by the dense reference; and that solution. */
export function manufacture({ nonlinear, ...problem }, exact) {
  const { reaction = 0 } = problem;
  const raised = { number: () => reaction + 1, function: () => (x, y, z) => reaction(x, y, z) + 1 }[typeof reaction];
  // With a reaction that is 1 too large, the reference shifts no region's sources.
  const { A, b, unknowns, held } = denseSystem({ ...problem, reaction: raised?.() ?? reaction.map((c) => c + 1) }, 0);
  const u = unknowns.map(({ position }) => exact(...position));
  const applied = multiply(A, u);
  const [rhs, solution] = [new Float64Array(held.length), held.slice()];
  for (const { index, row, position } of unknowns) {
    rhs[index] = applied[row] - u[row] - b[row] + nonlinear.value(u[row], ...position);
    solution[index] = u[row];
  }
  return { rhs, solution };
}

/** Bratu's discrete problem on an odd number of nodes in 1D, by marching outward from the centre's value. */
export function marchBratu(n, lambda, centre) {
  const load = lambda / (n - 1) ** 2;
  const half = [centre];
  for (let drop = (load * Math.exp(centre)) / 2; 2 * half.length <= n; drop += load * Math.exp(half.at(-1))) {
    half.push(half.at(-1) - drop);
  }
  return [...half.slice(1).reverse(), ...half];
}

/** The x in [low, high] at which `isBelow` turns false. */
export function bisect(isBelow, low, high) {
  for (let n = 0; n < 60; n++) {
    const middle = (low + high) / 2;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
  return low;
}
