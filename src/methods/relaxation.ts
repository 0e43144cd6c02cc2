// Jacobi, Gauss-Seidel, SOR and SSOR, in the order that the operator defines.
import { checkNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { prepareCopy } from '../vectors/kernels.js';
import type { Method } from './method.js';
import { createMonitor } from '../stopping/monitor.js';
import { stopRule } from '../stopping/rule.js';
import type { Operator, Sweep } from './operator.js';

export type RelaxationName = 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor';

export const isRelaxation = (name: string): name is RelaxationName =>
  ['jacobi', 'gauss-seidel', 'sor', 'ssor'].includes(name);

/** Outside 0 < ω < 2 no relaxation converges. Jacobi with ω > 1 does for some matrices, and diverges for the rest. */
export function checkOmega(omega: unknown, method: string, preconditioner: string): number | undefined {
  if (omega === undefined || (method === 'gauss-seidel' && omega === 1)) return undefined;
  if (['jacobi', 'sor', 'ssor'].includes(method) || preconditioner === 'ssor') {
    return checkNumber('omega', omega, 'above 0 and below 2', (weight) => weight > 0 && weight < 2);
  }
  const usesMultigrid = method === 'multigrid' || preconditioner === 'multigrid';
  const remedy = usesMultigrid
    ? 'Use multigrid.omega.'
    : "It is for 'jacobi', 'sor', 'ssor' and the 'ssor' preconditioner.";
  throw invalidInput(`Method '${method}' takes no omega. ${remedy}`);
}

export function createRelaxation(operator: Operator, name: RelaxationName, omega: number): Method {
  const { scope, precision, length } = operator;
  const sweep: Sweep =
    name === 'jacobi' ? { inPlace: false, run: operator.jacobi(omega, false) } : operator.sor(omega, name === 'ssor');
  const spare = scope.vector(precision, length);
  const copy = prepareCopy(scope, precision, length);
  const residual = operator.residual();
  const rule = stopRule(operator, { kind: 'stagnation', fast: false });
  const monitor = createMonitor(scope, precision, residual.squares, rule);
  return {
    name,
    rule,
    maxIterations: 100_000,
    attach(lane) {
      const { x, b } = lane;
      const relax = (count: number) => {
        let [current, next] = [x, spare];
        for (let i = 0; i < count; i++) {
          sweep.run({ b, x: current, next });
          if (!sweep.inPlace) [current, next] = [next, current];
        }
        if (current !== x) copy({ source: current, destination: x });
      };
      return {
        start(watched) {
          if (!watched) return;
          residual.run(lane);
          monitor.start(lane);
        },
        check() {
          residual.run(lane);
          monitor.check(lane);
        },
        run({ count, watched }) {
          if (!watched) return relax(count);
          for (let i = 0; i < count; i++) {
            relax(1);
            residual.run(lane);
            monitor.step(lane);
          }
        },
      };
    },
  };
}
