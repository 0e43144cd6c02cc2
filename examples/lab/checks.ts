// The static scene solved beside the drawing: by each method in a race, and against the CPU.
import { createPoissonSolver, type Context, type PoissonOptions } from 'gridsolve';
import { find } from '../common/dom.js';
import { createRacePanel } from '../common/race-panel.js';
import { reportFailure } from '../common/session.js';
import { untilAccepted } from './bodies.js';
import { showUnverified, showVerification } from './readouts.js';
import type { Fields } from './scene.js';

const METHODS: Record<string, PoissonOptions> = {
  Multigrid: { method: 'multigrid' },
  'CG + multigrid': { method: 'cg', preconditioner: 'multigrid' },
  'CG + AMG': { method: 'cg', preconditioner: 'amg' },
  'CG + FFT': { method: 'cg', preconditioner: 'fft' },
  FFT: { method: 'fft' },
  'CG + SSOR': { method: 'cg', preconditioner: 'ssor' },
  CG: { method: 'cg' },
  SOR: { method: 'sor' },
  'Gauss-Seidel': { method: 'gauss-seidel' },
  Jacobi: { method: 'jacobi' },
};

/** `now` gives the scene as it is, or nothing while there is no device. */
export function createChecks(now: () => { context: Context; fields: Fields } | undefined) {
  let verifying: AbortController | undefined;

  function course() {
    const { context, fields } = now() ?? {};
    if (!context || !fields) return undefined;
    return {
      context,
      rhs: fields.source,
      createSolver: (options: PoissonOptions) =>
        untilAccepted(fields, () => createPoissonSolver(context, fields.problem, options)),
    };
  }

  async function verify() {
    const system = course();
    if (!system) return;
    verifying?.abort();
    const { signal } = (verifying = new AbortController());
    showUnverified('solving on both…');
    try {
      const solver = await system.createSolver({});
      const report = await solver.solve(system.rhs, { verify: true, signal }).finally(() => solver.destroy());
      if (!signal.aborted) showVerification(report);
    } catch (error) {
      if (!signal.aborted) reportFailure(error);
    }
  }

  const race = createRacePanel(find('#race'), { methods: METHODS, course });
  race.suggest(['Multigrid', 'CG + multigrid', 'CG + FFT', 'CG', 'SOR', 'Jacobi']);
  return {
    verify: () => void verify(),
    /** Whatever was worked out for the scene as it was is dropped. */
    reset() {
      verifying?.abort();
      showUnverified();
      race.reset();
    },
  };
}
