// All the small levels of the tiled shape in one dispatch. The host lists the steps of each kind of visit, by running
// the cycle over levels that only take notes, and one workgroup follows the list.
import packShader from '../../../shaders/grid/black-box-multigrid/pack.wgsl';
import shader from '../../../shaders/grid/black-box-multigrid/small-levels.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import { Cycle } from '../../methods/multigrid/cycle.js';
import type { Level, MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import { volumeOf } from '../grid-matrix.js';
import type { StoredLevel } from './stored-level.js';
import { matrixConstants } from './tiled-kernels.js';

const smallLevelsKernel = defineKernel<'steps' | 'packed' | 'factor' | 'r' | 'e' | 'memory', { count: number }>({
  shader,
});
const packKernel = defineKernel<'source' | 'packed', { start: number }>({ shader: packShader });

// The kinds of step, and the words of one, in the shader.
const [RELAX, RESIDUAL, RESTRICT, PROLONG, LOWER, UPPER, CLEAR] = [0, 1, 2, 3, 4, 5, 6];
const STEP_WORDS = 24;
/** A level with more points than this for each thread is better off with many workgroups. */
const MOST_POINTS = 10;

type CycleShape = MultigridSettings['cycle'];

/** A level's vectors in their packed order: the lists of the matrix, then the weights. */
const partsOf = ({ matrix: { vectors }, weights }: StoredLevel) =>
  [vectors.alongX, vectors.alongY, vectors.alongZ, vectors.diagonals, vectors.leak, weights].filter((part) => !!part);

/**
 * Gives `visit` to the first level, from the depth `least`, that is small enough for one workgroup.
 * `factor` is the coarsest grid's. The kernel reads a copy of the levels' vectors, in one buffer.
 */
export function fuseSmallLevels(
  scope: Scope,
  levels: Level[],
  stored: StoredLevel[],
  factor: Vector,
  least: number,
  cycle: CycleShape,
) {
  const THREADS = Math.min(scope.backend.workgroup.invocations, 512);
  // At each depth, r and then e. One scratch vector follows them all.
  const points = [0, ...levels.map(({ coarseR }) => coarseR.length)];
  const wordsFrom = (depth: number) => 2 * sum(points.slice(depth));
  const first = levels.findIndex((_, depth) => depth >= least && points[depth] <= MOST_POINTS * THREADS);
  if (first < 0) return undefined;
  const scratch = wordsFrom(first);
  const memory = scope.vector('f32', scratch + points[first]);
  const placesAt = (depth: number) => [0, points[depth]].map((offset) => scratch - wordsFrom(depth) + offset);

  const parts = stored.slice(first).flatMap(partsOf);
  const startOf = (part?: Vector) => sum(parts.slice(0, part && parts.indexOf(part)).map(({ length }) => length));
  const packed = scope.vector('u32', startOf());

  let words: number[];
  function note(depth: number, kind: number, source: number, destination: number) {
    const { matrix, coarsening, weights } = stored[depth];
    const { coarseSize, slots, shift, limit, step } = coarsening;
    const start = startOf(kind <= RESIDUAL ? matrix.vectors.alongX : weights);
    const count = volumeOf([RESTRICT, LOWER, UPPER].includes(kind) ? coarseSize : matrix.size);
    words.push(...matrix.size, kind, ...coarseSize, slots, ...shift, start, ...limit, placesAt(depth)[0]);
    words.push(...step, source, destination, count, 0, 0);
  }
  const noting = levels.map((level, depth): Level => {
    const [[, e], [coarseR, coarseE]] = [depth, depth + 1].map(placesAt);
    const { pre, post } = stored[depth].smoothing;
    // Coarse levels make an even count of Jacobi sweeps.
    const smooth = (sweeps: number) => {
      for (let n = 0; n < sweeps; n++) note(depth, RELAX, n % 2 ? scratch : e, n % 2 ? e : scratch);
    };
    return {
      ...level,
      descend(_r, _e, fresh) {
        if (fresh) note(depth, CLEAR, e, e);
        smooth(pre);
        note(depth, RESIDUAL, e, scratch);
        note(depth, RESTRICT, scratch, coarseR);
      },
      ascend() {
        note(depth, PROLONG, coarseE, e);
        smooth(post);
      },
    };
  });
  function solveCoarsest() {
    const [r, e] = placesAt(levels.length);
    note(levels.length - 1, LOWER, r, scratch);
    note(levels.length - 1, UPPER, scratch, e);
  }

  const { matrix, smoothing } = stored[first];
  const params = {
    ...matrixConstants(matrix),
    ...smoothing,
    THREADS,
    threads: THREADS,
    points: points[first],
  };
  const listing = new Cycle({ levels: noting, solveCoarsest }, cycle);
  function prepareVisit(shape: CycleShape, fresh: boolean) {
    words = [];
    listing.visit(first, packed, packed, fresh, shape);
    const steps = scope.upload('u32', words);
    const launch = scope.kernel(smallLevelsKernel, 'f32', { ...params, count: words.length / STEP_WORDS });
    return (r: Vector, e: Vector) => launch({ steps, packed, factor, r, e, memory });
  }
  const [plain, shaped] = ['V' as const, cycle].map((shape) =>
    [false, true].map((fresh) => prepareVisit(shape, fresh)),
  );
  levels[first].visit = (r, e, fresh, shape) => (shape === 'V' ? plain : shaped)[+fresh](r, e);

  const copies = parts.map((part) => scope.kernel(packKernel, 'f32', { threads: part.length, start: startOf(part) }));
  return {
    /** Fills the copy from the host: for each level, the values of its parts. */
    write(values: (Float64Array | Uint32Array)[][]) {
      const bits = (part: Float64Array | Uint32Array) =>
        part instanceof Uint32Array ? part : new Uint32Array(Float32Array.from(part).buffer);
      scope.backend.write(
        packed,
        values
          .slice(first)
          .flat()
          .flatMap((part) => [...bits(part)]),
      );
    },
    /** Fills it on the device, after kernels have changed the levels' own vectors. */
    repack: () => copies.forEach((copy, n) => copy({ source: parts[n], packed })),
  };
}

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
