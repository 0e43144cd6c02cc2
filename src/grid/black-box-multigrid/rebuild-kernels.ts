// The hierarchy's set-up as kernels, for a stencil that changes on the device. Their twins, in test/live/twins/, are the
// host's set-up, which makes a level's weights in one go: it runs in the `last` of the dispatches that share that job.
import productsShader from '../../../shaders/grid/black-box-multigrid/cell-products.wgsl';
import factorShader from '../../../shaders/grid/black-box-multigrid/factor.wgsl';
import gatherShader from '../../../shaders/grid/black-box-multigrid/gather-products.wgsl';
import weighShader from '../../../shaders/grid/black-box-multigrid/weigh.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { flat } from '../../vectors/flat.js';
import { linksOf, perAxis, pointsOf, volumeOf, wrappedIndex, type GridMatrix, type Shape } from '../grid-matrix.js';
import { slotOf, type Coarsening } from './coarsening.js';
import { NEGLIGIBLE, WEAK } from './interpolation.js';
import { diagonalCode, gatherCode, productsCode, productSlot, weightsCode } from './rebuild-code.js';
import { DIRECT_POINTS, type SetUp } from './set-up.js';
import { lengthOf, nameVectors, storedLinks, storedWords, type MatrixName, type StoredMatrix } from './stored-level.js';

/** A pivot this small beside the scales of its leak and of its links is taken for f32's rounding of them. */
export const PIVOT_NOISE: [number, number] = [2 ** -22, 2 ** -30];
/** The most steps of one thread in a dispatch of the factor: some drivers end a shader's loops after 65,535 in all. */
const FACTOR_STEPS = 30_000;

/** Its arrays are empty: the plans of the shaders only tell them apart. */
export function matrixOf(stored: StoredMatrix): GridMatrix {
  const links = storedLinks(stored);
  return { ...stored, links, conductance: links.map(() => new Float64Array()), leak: new Float64Array() };
}

type LevelParams = { fine: StoredMatrix; coarsening: Coarsening; groups: number; length: number; last?: boolean };

export const weighKernel = defineKernel<MatrixName | 'diagonal' | 'weights', LevelParams>({
  shader: weighShader,
});

export const productsKernel = defineKernel<MatrixName | 'weights' | 'products', LevelParams>({
  shader: productsShader,
});

export const gatherKernel = defineKernel<MatrixName | 'products', LevelParams>({
  shader: gatherShader,
});

export const factorKernel = defineKernel<
  MatrixName | 'pattern' | 'rows' | 'factor',
  { coarsest: StoredMatrix; n: number; first: number; end: number }
>({
  shader: factorShader,
  depth: FACTOR_STEPS,
});

/** See shaders/grid/black-box-multigrid/factor.wgsl. */
function patternOf(shape: Shape, links: number[][], periodic: boolean[]): Uint32Array {
  const n = lengthOf(shape);
  const width = 2 * links.length;
  const pattern = new Uint32Array(n + n * width).map((_, at) => (at < n ? at : Math.floor((at - n) / width)));
  for (const point of pointsOf(shape.size)) {
    links.forEach((link, l) => {
      const end = perAxis((axis) => point[axis] + link[axis]);
      if (end.some((at, axis) => !periodic[axis] && (at < 0 || at >= shape.size[axis]))) return;
      const [from, to] = [wrappedIndex(shape, ...point), wrappedIndex(shape, ...end)];
      pattern[n + width * from + 2 * l] = to | (from << 16);
      pattern[n + width * to + 2 * l + 1] = from | (from << 16);
      pattern[Math.max(from, to)] = Math.min(pattern[Math.max(from, to)], from, to);
    });
  }
  return pattern;
}

/** Nothing is computed until `rebuild` is recorded. */
export function createDeviceSetUp(scope: Scope, precision: Precision, grid: Grid): SetUp & { rebuild(): void } {
  const { dimensions } = grid;
  const steps: (() => void)[] = [];
  // The finest level's scratch serves the others too.
  let diagonal: Vector;
  let products: Vector;
  return {
    directPoints: DIRECT_POINTS,
    rebuild: () => steps.forEach((step) => step()),

    coarsen(fine, coarsening) {
      const { coarseSize: size, step, slots } = coarsening;
      const cells = volumeOf(size);
      const vector = (count = 1) => scope.vector(precision, count * cells);
      const weights = scope.vector('u32', (cells * slots) / 2);
      const diagonals = dimensions > 1 ? vector(linksOf(dimensions).length - dimensions) : undefined;
      const vectors = { ...nameVectors({ conductance: grid.domain.map(() => vector()), leak: vector() }), diagonals };
      diagonal ??= scope.vector(precision, lengthOf(fine));
      products ??= vector(productSlot(2 ** dimensions, 0));

      const params = {
        ...{
          ...coarsening,
          ...flat(scope, 4 * cells),
          size: fine.size,
          pitch: fine.pitch,
          length: lengthOf(fine),
          fine,
          coarsening,
        },
        ...{ WEAK, NEGLIGIBLE, CELL_WORDS: `${slots / 2}u` },
        SLOT_STRIDES: `vec3u(${perAxis((axis) => slotOf(coarsening, 1 << axis, 0))})`,
      };
      const code = (text: string, words = storedWords(fine)) => ({ prologue: `const WORDS = ${words}u;\n${text}` });
      const matrix = matrixOf(fine);
      const stages = [1, 2, 4, 8]
        .filter((parents) => parents <= volumeOf(step))
        .map((parents) =>
          scope.kernel(weighKernel, precision, {
            ...params,
            ...code(parents > 1 ? weightsCode(matrix, coarsening, parents) : diagonalCode(matrix, coarsening)),
            last: parents === volumeOf(step),
          }),
        );
      const multiply = scope.kernel(productsKernel, precision, {
        ...params,
        ...code(productsCode(matrix, coarsening)),
      });
      const coarse = matrixOf({ size, pitch: size[0], dimensions, vectors });
      const gather = scope.kernel(gatherKernel, precision, {
        ...params,
        length: cells,
        ...code(gatherCode(coarse, dimensions), 1),
      });
      steps.push(() => {
        stages.forEach((stage) => stage({ ...fine.vectors, diagonal, weights }));
        multiply({ ...fine.vectors, weights, products });
        gather({ ...vectors, products });
      });
      return { weights, vectors };
    },

    factor(coarsest) {
      const n = lengthOf(coarsest);
      const links = storedLinks(coarsest);
      const words = patternOf(coarsest, links, grid.periodic);
      const buffers = {
        ...coarsest.vectors,
        pattern: scope.upload('u32', words),
        rows: scope.vector(precision, n * (n + 5)),
        factor: scope.vector(precision, n * n),
      };
      const params = { coarsest, n, links: links.length, noise: PIVOT_NOISE, threads: 64 };
      const constants = { DIMENSIONS: dimensions, WORDS: storedWords(coarsest) };
      for (let first = 0, end = 0; first < n; first = end) {
        for (let work = 0; end < n && work < FACTOR_STEPS; end++)
          work += 64 + (3 + end - words[end]) * Math.ceil(n / 64);
        const launch = scope.kernel(factorKernel, precision, { ...params, ...constants, first, end });
        steps.push(() => launch(buffers));
      }
      return buffers.factor;
    },

    pack: (copy) => copy && steps.push(copy.repack),
  };
}
