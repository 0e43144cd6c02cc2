// Van der Vorst's BiCGSTAB. It is preconditioned on the right, so its recurrence follows the caller's residual.
import type { Vector } from '../../backend/backend.js';
import type { Method } from '../method.js';
import { stopRule } from '../../stopping/rule.js';
import type { Operator, Preconditioner } from '../operator.js';
import { prepareTrueResidual } from '../true-residual.js';
import { SCALARS } from './kernels.js';
import { prepareSteps } from './steps.js';

export function createBicgstab(operator: Operator, preconditioner?: Preconditioner): Method {
  const { scope, precision, length } = operator;
  const vector = () => scope.vector(precision, length);
  const rule = stopRule(operator, { kind: 'recurrence', fast: false });
  const truth = prepareTrueResidual(operator, rule);
  const product = operator.product();
  const { combination, coefficients, watch } = prepareSteps(operator, rule);
  const [firstBeta, nextBeta] = [coefficients('bicgstabDirection', true), coefficients('bicgstabDirection')];
  const [alpha, omega] = [coefficients('stepLength'), coefficients('stabilisation')];
  const renewShadow = combination(['keep', 'reset']);
  const turn = combination(['beta', 'one', 'minusBetaOmega']);
  const halfStep = combination(['one', 'minusAlpha']);
  const fullStep = combination(['one', 'minusOmega']);
  const advance = combination(['one', 'alpha', 'omega'], true);
  const t = vector();
  const [mp, ms] = preconditioner ? [vector(), vector()] : [];
  const precondition = (input: Vector, output?: Vector) => (preconditioner?.apply(input, output!), output ?? input);

  return {
    name: 'bicgstab',
    preconditioner: preconditioner?.name ?? 'none',
    rule,
    maxIterations: 100_000,
    attach(plainLane) {
      const lane = { ...plainLane, scalars: scope.vector(precision, SCALARS) };
      const [r, shadow, p, v] = [vector(), vector(), vector(), vector()];
      return {
        start: (watched) => truth.start(lane, r, watched),
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            // ρ = r̂·r, β = (ρ / ρ₋₁)(α / ω), p = r + β(p − ω·v)
            (i === 0 ? firstBeta : nextBeta)(lane, r, shadow);
            renewShadow(lane, shadow, r);
            turn(lane, p, r, v);
            // y = M·p, v = A·y, α = ρ / r̂·v, s = r − α·v in the place of r
            const y = precondition(p, mp);
            product.run({ x: y, y: v });
            alpha(lane, v, shadow);
            halfStep(lane, r, v);
            // z = M·s, t = A·z, ω = t·s / t·t
            const z = precondition(r, ms);
            product.run({ x: z, y: t });
            omega(lane, t, r);
            // x += α·y + ω·z, r = s − ω·t
            advance(lane, lane.x, y, z);
            fullStep(lane, r, t);
            if (watched) watch(lane, r);
          }
        },
        check: () => truth.check(lane, t),
      };
    },
  };
}
