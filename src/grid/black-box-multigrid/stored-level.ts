// A level as its kernels see it.
import type { Vector } from '../../backend/backend.js';
import { linksOf, type Shape } from '../grid-matrix.js';
import type { Coarsening } from './coarsening.js';

export type MatrixName = 'alongX' | 'alongY' | 'alongZ' | 'diagonals' | 'leak';

/** A GridMatrix on the backend. */
export interface StoredMatrix extends Shape {
  dimensions: number;
  /** The links along the axes, all the diagonal ones in a row, and the leak. */
  vectors: { [Name in MatrixName]?: Vector };
}

export interface Smoothing {
  omega: number;
  /** Jacobi has one colour, and red-black two. */
  colours: 1 | 2;
  /** Sweeps before the coarse correction and after it. */
  pre: number;
  post: number;
  /** Whether the sweeps before it, from zero, leave no residual at the black points. */
  swept: boolean;
}

export interface StoredLevel {
  matrix: StoredMatrix;
  coarsening: Coarsening;
  /** Those of interpolation.ts, two to a word. */
  weights: Vector;
  smoothing: Smoothing;
}

export function nameVectors({ conductance, leak }: { conductance: Vector[]; leak: Vector }): StoredMatrix['vectors'] {
  const [alongX, alongY, alongZ] = conductance;
  return { alongX, alongY, alongZ, leak };
}

/** The links that a matrix stores. */
export const storedLinks = ({ dimensions, vectors }: StoredMatrix) =>
  linksOf(dimensions).slice(0, vectors.diagonals ? undefined : dimensions);

/** The f32 words of each of its values. */
export const storedWords = ({ vectors }: StoredMatrix) => (vectors.leak!.format === 'df64' ? 2 : 1);

/** The values in a vector of this grid. */
export const lengthOf = ({ size, pitch }: Shape) => pitch * size[1] * size[2];
