// Iterative refinement, x += M·(b − A·x): multigrid as a solver, and the direct methods. The residual and the sum are
// in the solver's precision, so M may work in f32 under df64.
import type { Vector } from '../backend/backend.js';
import { prepareAccumulate, prepareConvert } from '../vectors/kernels.js';
import type { Precision } from '../base/precision.js';
import type { Method, Turn } from './method.js';
import type { Lane } from '../vectors/lane.js';
import { createMonitor } from '../stopping/monitor.js';
import { stopRule } from '../stopping/rule.js';
import type { Preconditioner, ResidualOperator } from './operator.js';

/** A direct solve is taken to gain two digits, however many it seems to. */
export const DIRECT_CONTRACTION = 0.01;

export interface Corrector {
  name: string;
  /** The format of r. */
  precision: Precision;
  /** See StopRule. */
  contraction: number;
  trusted?: boolean;
  goal?: number;
  encodeIterations: number;
  usualIterations?: number;
  /** What the first iteration needs of the guess's residual. With 'if-guessed', it reads lane.b where there was no guess. */
  firstNeeds?(cold: boolean): 'nothing' | 'if-guessed' | 'residual';
  /** Improves lane.x from its residual r, which it may overwrite. `refresh` computes r again. */
  correct(r: Vector, lane: Lane, turn: Turn, refresh: () => void): void;
  /** In place of `correct` in a trial step. */
  trial?(r: Vector, lane: Lane): void;
}

export function createCorrectionMethod(operator: ResidualOperator, corrector: Corrector): Method {
  const { scope, precision, length } = operator;
  const { name, contraction, trusted, goal, encodeIterations, usualIterations } = corrector;
  const r = scope.vector(corrector.precision, length);
  const residual = operator.residual(corrector.precision);
  const open = residual.open ?? residual.run;
  const rule = stopRule(operator, {
    kind: 'correction',
    applies: corrector.precision,
    fast: true,
    contraction,
    trusted,
    goal,
  });
  const monitor = createMonitor(scope, precision, residual.squares, rule);
  return {
    name,
    rule,
    maxIterations: 1000,
    usualIterations,
    encodeIterations,
    attach(lane) {
      const refresh = () => residual.run({ ...lane, r });
      const step = (turn: Turn) => corrector.correct(r, lane, turn, refresh);
      let firstTurn: Turn = 'warm';
      return {
        start(watched, turn = 'warm') {
          firstTurn = turn;
          const needs = (turn !== 'later' && corrector.firstNeeds?.(turn === 'cold')) || 'residual';
          const spared = needs === 'residual' ? undefined : residual.openIfGuessed;
          if (watched || needs !== 'nothing') (spared ?? open)({ ...lane, r });
          if (watched) monitor[spared ? 'open' : 'start'](lane);
        },
        resume: refresh,
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            if (!watched && i > 0) refresh();
            step(i === 0 ? firstTurn : 'later');
            if (!watched) continue;
            // A constant that crept into a singular region would pass for the solution's size.
            operator.removeMean?.(lane.x);
            refresh();
            monitor.step(lane);
          }
        },
        check() {
          refresh();
          monitor.check(lane);
        },
        trialStep(replace) {
          if (replace) {
            refresh();
            replace(r);
          }
          refresh();
          if (corrector.trial) corrector.trial(r, lane);
          else step('later');
        },
      };
    },
  };
}

/**
 * A direct solve by `inverse`, then refinement. With `keepsGuess`, the first iteration too is a correction, so that a
 * guess which is already the solution converges at once.
 */
export function createRefinement(
  operator: ResidualOperator,
  inverse: Preconditioner,
  { keepsGuess = false, encodeIterations = 2, goal = 0 } = {},
): Method {
  const { scope, precision, length } = operator;
  const spare = inverse.inPlace ? undefined : scope.vector(inverse.precision, length);
  const add = prepareAccumulate(scope, precision, length, inverse.precision);
  const replace = keepsGuess ? add : prepareAccumulate(scope, precision, length, inverse.precision, true);
  const narrow = inverse.precision !== precision && !keepsGuess ? prepareConvert(scope, length, 'narrow') : undefined;
  return createCorrectionMethod(operator, {
    name: inverse.name,
    precision: inverse.precision,
    contraction: inverse.contraction ?? DIRECT_CONTRACTION,
    trusted: inverse.contraction !== undefined,
    goal,
    encodeIterations,
    firstNeeds: () => (keepsGuess ? 'residual' : 'nothing'),
    correct(r, lane, turn) {
      const z = spare ?? r;
      const direct = turn !== 'later' && !keepsGuess;
      if (direct) narrow?.({ wide: lane.b, narrow: r });
      inverse.apply(direct && !narrow ? lane.b : r, z);
      (direct ? replace : add)(z, lane);
    },
  });
}
