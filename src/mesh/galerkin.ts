// Galerkin's matrices and loads over all of a space's nodes, summed element by element.
import { positionOf, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Boundary } from './boundary.js';
import type { Description } from './description.js';
import { shareOf, type Density } from './fields.js';
import { shapeGradients, type Space } from './space.js';

/** A matrix of zeros, with an entry for each two nodes that share a triangle. */
function emptyMatrix({ elements, width, size }: Space): SquareMatrix {
  // Each node's uses in `elements`, as a chain.
  const latest = new Int32Array(size).fill(-1);
  const earlier = new Int32Array(elements.length);
  for (let use = 0; use < elements.length; use++) {
    earlier[use] = latest[elements[use]];
    latest[elements[use]] = use;
  }
  /** Column by column, so that each row gets its entries in ascending order. */
  function forEachEntry(visit: (row: number, column: number) => void): void {
    const lastColumn = new Int32Array(size).fill(-1);
    for (let column = 0; column < size; column++) {
      lastColumn[column] = column;
      for (let use = latest[column]; use >= 0; use = earlier[use]) {
        for (let at = use - (use % width), end = at + width; at < end; at++) {
          if (lastColumn[elements[at]] !== column) visit(elements[at], column);
          lastColumn[elements[at]] = column;
        }
      }
    }
  }
  const offsets = new Uint32Array(size + 1);
  forEachEntry((row) => offsets[row + 1]++);
  for (let row = 0; row < size; row++) offsets[row + 1] += offsets[row];
  const columns = new Uint32Array(offsets[size]);
  const filled = offsets.slice();
  forEachEntry((row, column) => (columns[filled[row]++] = column));
  return { diagonal: new Float64Array(size), offsets, columns, values: new Float64Array(columns.length) };
}

/** To an entry and to its mirror image. */
function addEntry(matrix: SquareMatrix, row: number, column: number, value: number): void {
  if (row === column) return void (matrix.diagonal[row] += value);
  matrix.values[positionOf(matrix, row, column)] += value;
  matrix.values[positionOf(matrix, column, row)] += value;
}

/** Adds the lower triangle of an element's matrix, and clears it for the next. */
function addElement({ elements, width }: Space, matrix: SquareMatrix, triangle: number, local: Float64Array): void {
  for (let a = 0, at = 0; a < width; a++) {
    for (let b = 0; b <= a; b++, at++) {
      addEntry(matrix, elements[width * triangle + a], elements[width * triangle + b], local[at]);
      local[at] = 0;
    }
  }
}

/** ∫k·∇φₐ·∇φᵦ */
function diffusionMatrix(space: Space, coefficient: Density): SquareMatrix {
  const { width, rule, areas, order } = space;
  const matrix = emptyMatrix(space);
  const gradients = new Float64Array(2 * width);
  const local = new Float64Array(width * width);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    for (let q = 0; q < rule.places.length; q++) {
      if (q === 0 || order > 1) shapeGradients(space, triangle, rule.places[q], gradients);
      const share = shareOf(space, coefficient, triangle, q);
      for (let a = 0, at = 0; a < width; a++) {
        for (let b = 0; b <= a; b++, at++) {
          local[at] += share * (gradients[2 * a] * gradients[2 * b] + gradients[2 * a + 1] * gradients[2 * b + 1]);
        }
      }
    }
    addElement(space, matrix, triangle, local);
  }
  // A constant has no gradient. What rounding leaves of a row's sum would be a leak, so it is kept to the least.
  const { diagonal, offsets, values } = matrix;
  for (let row = 0; row < diagonal.length; row++) {
    diagonal[row] = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) diagonal[row] -= values[at];
  }
  return matrix;
}

/** ∫density·φₐ·φᵦ, added to `matrix` if there is one. */
export function massMatrix(space: Space, density: Density, matrix = emptyMatrix(space)): SquareMatrix {
  const { width, rule, areas } = space;
  const local = new Float64Array(width * width);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    for (let q = 0; q < rule.places.length; q++) {
      const { shapes } = rule.places[q];
      const share = shareOf(space, density, triangle, q);
      for (let a = 0, at = 0; a < width; a++) {
        for (let b = 0; b <= a; b++, at++) local[at] += share * shapes[a] * shapes[b];
      }
    }
    addElement(space, matrix, triangle, local);
  }
  return matrix;
}

/** ∫k·∇φₐ·∇φᵦ + ∫c·φₐ·φᵦ + ∮alpha·φₐ·φᵦ */
export function stiffnessMatrix({ space, coefficient, reaction, boundary }: Description): SquareMatrix {
  const matrix = diffusionMatrix(space, coefficient);
  if (reaction !== 0) massMatrix(space, reaction, matrix);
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

/** For each node, its place among `kept`, or −1. */
export function rowsOf(kept: Uint32Array, size: number): Int32Array {
  const rows = new Int32Array(size).fill(-1);
  kept.forEach((node, row) => (rows[node] = row));
  return rows;
}

/** The rows and columns of the nodes that are `kept`, in that order. */
export function restrictMatrix(matrix: SquareMatrix, kept: Uint32Array): SquareMatrix {
  const rows = rowsOf(kept, matrix.diagonal.length);
  const offsets = new Uint32Array(kept.length + 1);
  kept.forEach((node, row) => {
    offsets[row + 1] = offsets[row];
    for (let at = matrix.offsets[node]; at < matrix.offsets[node + 1]; at++) {
      if (rows[matrix.columns[at]] >= 0) offsets[row + 1]++;
    }
  });
  const columns = new Uint32Array(offsets[kept.length]);
  const values = new Float64Array(columns.length);
  const filled = offsets.slice();
  // The matrix is symmetric, so its rows can be written as columns, which leaves each row ascending.
  kept.forEach((node, column) => {
    for (let at = matrix.offsets[node]; at < matrix.offsets[node + 1]; at++) {
      const row = rows[matrix.columns[at]];
      if (row < 0) continue;
      columns[filled[row]] = column;
      values[filled[row]++] = matrix.values[at];
    }
  });
  return { diagonal: gather(matrix.diagonal, kept), offsets, columns, values };
}

export const gather = (values: Float64Array, kept: Uint32Array) =>
  new Float64Array(kept.length).map((_, row) => values[kept[row]]);
