// Galerkin's matrices and loads over all of a space's nodes, summed element by element.
import { exponentOf } from '../base/precision.js';
import { positionOf, rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Boundary } from './boundary.js';
import type { Description } from './description.js';
import { shareOf, type Density } from './fields.js';
import { shapeGradients, type Space } from './space.js';
import { packed, sumElements } from './sum-elements.js';

/** To an entry and to its mirror image. */
function addEntry(matrix: SquareMatrix, row: number, column: number, value: number): void {
  if (row === column) return void (matrix.diagonal[row] += value);
  matrix.values[positionOf(matrix, row, column)] += value;
  matrix.values[positionOf(matrix, column, row)] += value;
}

/** ∫k·∇φₐ·∇φᵦ */
function diffusionMatrix(space: Space, coefficient: Density): SquareMatrix {
  const { width, rule, areas, order } = space;
  const gradients = new Float64Array(2 * width);
  const stride = packed(width, 0);
  const locals = new Float64Array(stride * areas.length);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    for (let q = 0; q < rule.places.length; q++) {
      if (q === 0 || order > 1) shapeGradients(space, triangle, rule.places[q], gradients);
      const share = shareOf(space, coefficient, triangle, q);
      for (let a = 0, at = stride * triangle; a < width; a++) {
        for (let b = 0; b <= a; b++, at++) {
          locals[at] += share * (gradients[2 * a] * gradients[2 * b] + gradients[2 * a + 1] * gradients[2 * b + 1]);
        }
      }
    }
  }
  return withoutLeaks(sumElements(space, locals));
}

/** The most by which a neighbour's larger row may coarsen the rounding of an entry. */
const COARSEST = 16;

/**
 * A constant has no gradient, so each row should add up to 0. What rounding leaves of that sum acts as a reaction, whose
 * effect grows with the number of nodes. So the entries give up their last bits, which makes the sum exact wherever k
 * does not jump.
 */
function withoutLeaks(matrix: SquareMatrix): SquareMatrix {
  const { diagonal, offsets, columns, values } = matrix;
  const quanta = rowSizes(matrix).map((size) => Number.EPSILON * 2 ** exponentOf(size));
  for (let row = 0; row < diagonal.length; row++) {
    diagonal[row] = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const other = quanta[columns[at]];
      const quantum = Math.min(Math.max(quanta[row], other), COARSEST * Math.min(quanta[row], other));
      if (quantum > 0) values[at] = Math.round(values[at] / quantum) * quantum;
      diagonal[row] -= values[at];
    }
  }
  return matrix;
}

/** ∫density·φₐ·φᵦ */
export function massMatrix(space: Space, density: Density): SquareMatrix {
  const { width, rule, areas } = space;
  const stride = packed(width, 0);
  const locals = new Float64Array(stride * areas.length);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    for (let q = 0; q < rule.places.length; q++) {
      const { shapes } = rule.places[q];
      const share = shareOf(space, density, triangle, q);
      for (let a = 0, at = stride * triangle; a < width; a++) {
        for (let b = 0; b <= a; b++, at++) locals[at] += share * shapes[a] * shapes[b];
      }
    }
  }
  return sumElements(space, locals);
}

/** ∫k·∇φₐ·∇φᵦ + ∫c·φₐ·φᵦ + ∮alpha·φₐ·φᵦ */
export function stiffnessMatrix({ space, coefficient, reaction, boundary }: Description): SquareMatrix {
  const matrix = diffusionMatrix(space, coefficient);
  if (reaction !== 0) {
    const mass = massMatrix(space, reaction);
    mass.diagonal.forEach((entry, row) => (matrix.diagonal[row] += entry));
    mass.values.forEach((entry, at) => (matrix.values[at] += entry));
  }
  for (const { local, nodes, places, weights, alphas } of boundary.natural.values()) {
    places.forEach(({ shapes }, q) => {
      for (let a = 0; a < nodes.length; a++) {
        for (let b = 0; b <= a; b++) {
          addEntry(matrix, nodes[a], nodes[b], weights[q] * alphas[q] * shapes[local[a]] * shapes[local[b]]);
        }
      }
    });
  }
  return matrix;
}

/** ∫f·φₐ */
export function loadVector(space: Space, f: Density): Float64Array {
  const { elements, width, rule, areas } = space;
  const load = new Float64Array(space.size);
  for (let triangle = 0; f !== 0 && triangle < areas.length; triangle++) {
    for (let q = 0; q < rule.places.length; q++) {
      const { shapes } = rule.places[q];
      const share = shareOf(space, f, triangle, q);
      for (let a = 0; a < width; a++) load[elements[width * triangle + a]] += share * shapes[a];
    }
  }
  return load;
}

/** ∮value·φₐ, over the Neumann and Robin sides. */
export function boundaryLoad({ size }: Space, { natural }: Boundary): Float64Array {
  const load = new Float64Array(size);
  for (const { local, nodes, places, weights, values } of natural.values()) {
    places.forEach(({ shapes }, q) =>
      nodes.forEach((node, a) => (load[node] += weights[q] * values[q] * shapes[local[a]])),
    );
  }
  return load;
}
