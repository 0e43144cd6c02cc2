// The sentences that sum a race up.
import type { Context, Precision } from 'gridsolve';
import { winner, type Run } from './race.js';

export interface Conditions {
  precision: Precision;
  rtol: number;
  adapter: Context['adapter'];
  stopped: boolean;
}

/** Rounding in f32 leaves about this residual even in a well-conditioned system. */
const F32_FLOOR = 1e-7;

function venue(adapter: Context['adapter']) {
  if (!adapter) return 'on the CPU';
  return adapter.software ? "on a software adapter, so the times are not a GPU's" : 'on your GPU';
}

/** What to change after a race that no method won, where the rules were in the way. */
function advice(runs: Run[], { precision, rtol }: Conditions) {
  const ended = (outcome: Run['outcome']) => runs.some((run) => run.outcome === outcome);
  const ran = runs.some(({ outcome }) => outcome !== 'refused');
  if (precision === 'f32' && (ended('precision-limit') || (ran && rtol < F32_FLOOR)))
    return 'It is too tight for f32: choose a looser tolerance, or df64.';
  if (ended('precision-limit')) return `It is too tight for ${precision}: choose a looser tolerance.`;
  return ended('time-limit') ? 'Allow more time, or choose a looser tolerance.' : '';
}

function praise(best: Run, overall: Run, { rtol }: Conditions) {
  const fitted = best.method === 'lsqr' && best.steps.at(-1)!.residual > rtol;
  return [
    `${best.name} reached ${fitted ? 'the best fit' : 'the tolerance'} soonest.`,
    overall !== best && `Counting the set-up, ${overall.name} did.`,
    fitted && 'No x removes the residual that is left.',
  ];
}

export function verdict(runs: Run[], conditions: Conditions): string {
  const best = winner(runs);
  const finding = best
    ? praise(best, winner(runs, { withSetup: true })!, conditions)
    : ['No method reached the tolerance.', advice(runs, conditions)];
  return [conditions.stopped && 'Stopped.', ...finding, `The race ran ${venue(conditions.adapter)}.`]
    .filter(Boolean)
    .join(' ');
}
