// Fletcher's biconjugate gradients: CG's recurrences, run side by side for A and for a shadow system with Aᵀ.
import type { Vector } from '../../backend/backend.js';
import { prepareCopy } from '../../vectors/kernels.js';
import type { Method } from '../method.js';
import { stopRule } from '../../stopping/rule.js';
import type { Operator, Preconditioner } from '../operator.js';
import { prepareTrueResidual } from '../true-residual.js';
import { SCALARS } from './kernels.js';
import { prepareSteps } from './steps.js';

export interface Side {
  operator: Operator;
  preconditioner?: Preconditioner;
}

export function createBicg(direct: Side, transposed: Side): Method {
  const { operator, preconditioner } = direct;
  const { scope, precision, length } = operator;
  const vector = () => scope.vector(precision, length);
  const rule = stopRule(operator, { kind: 'recurrence', fast: false });
  const truth = prepareTrueResidual(operator, rule);
  const [product, shadowProduct] = [operator.product(), transposed.operator.product()];
  const { combination, coefficients, watch } = prepareSteps(operator, rule);
  const [firstBeta, nextBeta] = [coefficients('bicgDirection', true), coefficients('bicgDirection')];
  const alpha = coefficients('stepLength');
  const turn = combination(['beta', 'one']);
  const advance = combination(['one', 'alpha'], true);
  const step = combination(['one', 'minusAlpha']);
  const renewShadow = combination(['keep', 'reset']);
  const copy = prepareCopy(scope, precision, length);
  const scratch = vector();
  const precondition = (side: Side, r: Vector) => (
    side.preconditioner?.apply(r, scratch),
    preconditioner ? scratch : r
  );

  return {
    name: 'bicg',
    preconditioner: preconditioner?.name ?? 'none',
    rule,
    maxIterations: 100_000,
    attach(plainLane) {
      const lane = { ...plainLane, scalars: scope.vector(precision, SCALARS) };
      const [r, p, shadow, shadowP] = [vector(), vector(), vector(), vector()];
      return {
        start(watched) {
          truth.start(lane, r, watched);
          copy({ source: r, destination: shadow });
        },
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            // ρ = r̂·M·r, β = ρ / ρ₋₁, p = M·r + β·p, p̂ = Mᵀ·r̂ + β·p̂
            const z = precondition(direct, r);
            (i === 0 ? firstBeta : nextBeta)(lane, z, shadow);
            // Where a divisor has vanished, r̂ = M·r and β = 0.
            renewShadow(lane, shadow, z);
            turn(lane, p, z);
            turn(lane, shadowP, precondition(transposed, shadow));
            // α = ρ / p̂·A·p, x += α·p, r −= α·A·p
            product.run({ x: p, y: scratch });
            alpha(lane, scratch, shadowP);
            advance(lane, lane.x, p);
            step(lane, r, scratch);
            // r̂ −= α·Aᵀ·p̂
            shadowProduct.run({ x: shadowP, y: scratch });
            step(lane, shadow, scratch);
            if (watched) watch(lane, r);
          }
        },
        check: () => truth.check(lane, scratch),
      };
    },
  };
}
