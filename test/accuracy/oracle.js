// The exact solution of the documented discrete system, for the data as the caller gave it.
import { add, divide, multiply, scale, subtract, wide, ZERO } from './double-double.js';
import { factorise } from './elimination.js';
import { buildNetwork } from './network.js';

export const largest = (values) => values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);

/** The volume-weighted mean. It is taken about the first value, so that a constant's is exact. */
function meanOver(region, valueOf) {
  const first = valueOf(region[0]);
  const total = region.reduce((sum, node) => add(sum, scale(subtract(valueOf(node), first), node.volume)), ZERO);
  return add(first, divide(total, wide(region.reduce((sum, { volume }) => sum + volume, 0))));
}

/** Balances a singular region's sources, and ties its best-connected node to 0, through which nothing then flows. */
function balanceAndGround(region) {
  const shift = meanOver(region, ({ source, volume }) => scale(source, 1 / volume));
  const [grossShift] = meanOver(region, ({ gross, volume }) => wide(gross / volume));
  for (const node of region) {
    node.source = subtract(node.source, scale(shift, node.volume));
    // An error in one source reaches every node through the shift.
    node.gross += grossShift * node.volume;
  }
  const strength = ({ links }) => links.reduce((sum, { conductance }) => sum + conductance[0], 0);
  const anchor = region.reduce((best, node) => (strength(node) > strength(best) ? node : best));
  anchor.ground = wide(strength(anchor) || 1);
}

/** One elimination's answers: `solution` over the whole grid, `sensitivity()`, and `residualNorm(u)` for any u. */
export function analyse(problem, rhs) {
  const network = buildNetwork(problem, rhs);
  const { nodes, held, singular } = network;
  singular.forEach(balanceAndGround);
  const solveFor = factorise(network, (node) => node.ground ?? node.leak);

  const u = solveFor(({ source, pull }) => add(source, pull));
  for (const region of singular) {
    const mean = meanOver(region, ({ index }) => u[index]);
    for (const { index } of region) u[index] = subtract(u[index], mean);
  }
  const solution = held.slice();
  for (const { index } of nodes) solution[index] = u[index][0];

  return {
    solution,
    sensitivity() {
      const response = largest(solveFor(({ gross }) => wide(gross)).map(([high]) => high));
      return response && response / largest(solution);
    },
    residualNorm(values) {
      let squares = 0;
      for (const { index, volume, leak, source, pull, links } of nodes) {
        const own = wide(values[index]);
        let residual = subtract(add(source, pull), multiply(leak, own));
        for (const { other, conductance } of links) {
          residual = add(residual, multiply(conductance, subtract(wide(values[other.index]), own)));
        }
        squares += (residual[0] / volume) ** 2;
      }
      return Math.sqrt(squares);
    },
  };
}

export const exactSolution = (problem, rhs) => analyse(problem, rhs).solution;

/**
 * max(A⁻¹·|sources|) / max|u|, the sources being f and the boundary fluxes. Times 2⁻⁴⁸, it is how far the last bit of
 * df64 data can move the answer.
 */
export const sensitivity = (problem, rhs) => analyse(problem, rhs).sensitivity();
