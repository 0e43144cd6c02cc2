// The tiled shape. Its kernels have no twins of their own: the CPU takes the plain steps that they equal.
import legShader from '../../../shaders/grid/black-box-multigrid/leg.wgsl';
import passShader from '../../../shaders/grid/black-box-multigrid/relax-tile.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import type { Legs } from '../../methods/multigrid/hierarchy.js';
import { volumeOf } from '../grid-matrix.js';
import { storedLinks, storedWords, type MatrixName, type StoredLevel, type StoredMatrix } from './stored-level.js';

const legKernel = defineKernel<MatrixName | 'r' | 'weights' | 'coarse' | 'next', Record<string, unknown>>({
  shader: legShader,
});
const passKernel = defineKernel<MatrixName | 'r' | 'e' | 'next'>({ shader: passShader });

/** The passes that a leg's halo allows on either side of the coarse correction, and the points that it spoils. */
const LEG_PASSES = 2;
const SPOILT = 6;

const threadsOf = (scope: Scope) => (scope.backend.workgroup.invocations < 256 ? 128 : 256);

function cover(size: number[], tile: number[], THREADS: number) {
  const tiles = size.map((n, axis) => Math.ceil(n / tile[axis]));
  return { tiles, TILE: `vec3u(${tile})`, THREADS, threads: THREADS * volumeOf(tiles) };
}

/** What the shaders must know of a matrix's storage. */
export function matrixConstants(matrix: StoredMatrix) {
  const links = storedLinks(matrix);
  return {
    DIMENSIONS: matrix.dimensions,
    DIAGONALS: !!matrix.vectors.diagonals,
    WORDS: storedWords(matrix),
    LINKS: links.length,
    OFFSETS: `array(${links.map((link) => `vec3i(${link})`)})`,
  };
}

/** One pass, with the parameters of relax.wgsl. */
export function prepareTiledPass(scope: Scope, { size, dimensions }: StoredMatrix, params: object) {
  const threads = threadsOf(scope);
  const tile = [
    [threads, 1, 1],
    [32, threads / 32, 1],
    [16, 4, threads / 64],
  ][dimensions - 1];
  return scope.kernel(passKernel, 'f32', { ...params, ...cover(size, tile, threads) });
}

/** The legs of a visit from zero, if each fits one dispatch. In 3D a tile would be nearly all halo. */
export function prepareTiledLegs(
  scope: Scope,
  { matrix, coarsening, weights, smoothing }: StoredLevel,
  { coarseR, coarseE }: Record<'coarseR' | 'coarseE', Vector>,
): Legs | undefined {
  const { omega, colours, pre, post } = smoothing;
  const [before, after] = [pre * colours, post * colours];
  if (matrix.dimensions !== 2 || Math.max(before, after) > LEG_PASSES) return undefined;
  const { step, coarseSize } = coarsening;
  const threads = threadsOf(scope);
  const points = [32 - SPOILT, threads / 8 - SPOILT, 1];
  const cells = points.map((n, axis) => n / step[axis]);
  const params = { ...matrix, ...matrixConstants(matrix), ...coarsening, STEP: `vec3u(${step})` };
  const [down, up] = [cover(coarseSize, cells, threads), cover(matrix.size, points, threads)].map((tiling, n) =>
    scope.kernel(legKernel, 'f32', {
      ...params,
      ...tiling,
      ASCENDS: n > 0,
      omega,
      checker: colours - 1,
      before,
      after,
    }),
  );
  return {
    descend: (r) => down({ ...matrix.vectors, weights, r, next: coarseR }),
    ascend: (r, e) => up({ ...matrix.vectors, weights, r, coarse: coarseE, next: e }),
  };
}
