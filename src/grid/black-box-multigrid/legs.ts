// The way down from one level and the way back up: in a dispatch each where tiles allow, and otherwise step by step.
import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Level } from '../../methods/multigrid/hierarchy.js';
import { prepareCopy } from '../../vectors/kernels.js';
import { volumeOf } from '../grid-matrix.js';
import { isTiled } from '../variable-stencil/march.js';
import { createSmoothers } from './smoother.js';
import type { StoredLevel } from './stored-level.js';
import { prepareTiledLegs } from './tiled-kernels.js';
import { createTransfers } from './transfer-kernels.js';

/** `revisited` says whether a visit may ever start from an earlier e. */
export function createLevel(
  scope: Scope,
  precision: Precision,
  level: StoredLevel,
  scratch: Vector,
  revisited: boolean,
): Level {
  const [coarseR, coarseE] = [0, 1].map(() => scope.vector(precision, volumeOf(level.coarsening.coarseSize)));
  const coarse = { coarseR, coarseE };
  const tiled = isTiled(scope, level.matrix.dimensions) ? prepareTiledLegs(scope, level, coarse) : undefined;
  const stepwise = tiled && !revisited ? undefined : stepByStep(scope, precision, level, scratch, coarse);
  const legsFor = (fresh: boolean) => (fresh && tiled) || stepwise!;
  return {
    ...coarse,
    descend: (r, e, fresh) => legsFor(fresh).descend(r, e, fresh),
    ascend: (r, e, fresh) => legsFor(fresh).ascend(r, e, fresh),
  };
}

function stepByStep(
  scope: Scope,
  precision: Precision,
  { matrix, coarsening, weights, smoothing }: StoredLevel,
  scratch: Vector,
  { coarseR, coarseE }: Record<'coarseR' | 'coarseE', Vector>,
): Pick<Level, 'descend' | 'ascend'> {
  const { omega, colours, pre, post, swept } = smoothing;
  const smoothers = createSmoothers(scope, precision, matrix, scratch);
  const before = smoothers.smoother(omega, colours, pre, pre > 0);
  const after = smoothers.smoother(omega, colours, post, false);
  const [firstResidual, laterResidual] = [swept, false].map(smoothers.residual);
  const copy = prepareCopy(scope, precision, matrix.vectors.leak!.length);
  const { restrict, prepareProlong } = createTransfers(scope, precision, matrix, coarsening, weights);
  const moves = after.startsInScratch;
  const correct = prepareProlong(true, moves);
  const prolong = pre ? undefined : prepareProlong(false, moves);
  return {
    descend(r, e, fresh) {
      if (!fresh && before.startsInScratch) copy({ source: e, destination: scratch });
      before.run(r, e, fresh);
      restrict(fresh && !pre ? r : (fresh ? firstResidual : laterResidual)(r, e), coarseR);
    },
    ascend(r, e, fresh) {
      if (fresh && prolong) prolong(moves ? scratch : e, coarseE);
      else if (moves) correct(scratch, coarseE, e);
      else correct(e, coarseE);
      after.run(r, e, false);
    },
  };
}
