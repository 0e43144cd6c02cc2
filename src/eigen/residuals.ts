// The true residuals A·x − λ·M·x of a block, and their sizes.
import { innerPrecision } from '../base/precision.js';
import { residualKernel } from './reduction-kernels.js';
import type { Block, Later } from './space.js';
import type { Workshop } from './workshop.js';

export interface Residual {
  /** ‖r‖ / ((‖A‖ + |λ|·‖M‖)·‖x‖): the backward error that the caller is told. */
  backward: number;
  /** The same with each row measured by its own size d, so that large rows hide no error in small ones. */
  rowwise: number;
  /** Σ d·x²: rounding the entries of A moves λ by up to ε times this, and rounding x by ε² times this. */
  size: number;
}

export interface Residuals {
  /** M·x */
  weighted: Block;
  sizes: Later<Residual[]>;
}

/**
 * Prepares to leave the residuals in `image`, each times its power of two in `scales`. `scratch` may be used for M·x.
 * All three blocks are the same panels of their buffers.
 */
export function prepareResiduals({ pencil, space, norms, multiply, weigh }: Workshop) {
  const { rowSizes, masses } = pencil;
  const least = rowSizes.reduce((least, size) => (size > 0 && size < least ? size : least), 1);
  const pairs = new Float64Array(2 * space.rows);
  for (let row = 0; row < space.rows; row++) pairs[2 * row] = rowSizes[row] || least;
  for (let row = 0; row < masses.length; row++) pairs[2 * row + 1] = masses[row];
  const sizes = space.scope.upload(innerPrecision(space.precision), pairs, 'row sizes');

  return async (x: Block, values: number[], scales: number[], image: Block, scratch: Block): Promise<Residuals> => {
    await multiply(x, image);
    const weighted = await weigh(x, scratch);
    const numbers = new Float64Array(8 * x.panels);
    numbers.set(values);
    numbers.set(scales, 4 * x.panels);
    const factors = await space.factors(numbers);
    const buffers = { x: x.vector, weighted: weighted.vector, sizes, factors, image: image.vector };
    const sums = await space.reduce(residualKernel, { tiles: x.panels, size: 16 }, { at: space.offset(x) }, buffers);
    const measure = (value: number, j: number): Residual => {
      const [squares, scaled, lengths, size] = [0, 1, 2, 3].map((part) => sums()(j >> 2, 4 * part + (j & 3)));
      const norm = norms.stiffness + Math.abs(value) * norms.mass;
      return {
        backward: squares && Math.sqrt(squares / lengths) / scales[j] / (norm || 1),
        rowwise: Math.sqrt(scaled / size) / scales[j],
        size,
      };
    };
    return { weighted, sizes: () => values.map(measure) };
  };
}
