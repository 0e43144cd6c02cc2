// The preconditioners that need nothing but the operator's relaxation steps.
import { prepareClear, prepareConvert, prepareCopy } from '../vectors/kernels.js';
import type { Operator, Preconditioner, ResidualOperator } from './operator.js';

const weak = ({ precision }: Operator, name: string, apply: Preconditioner['apply']): Preconditioner => ({
  name,
  precision,
  strong: false,
  symmetric: true,
  apply,
});

/** z = D⁻¹·r */
export function createJacobiPreconditioner(operator: Operator): Preconditioner {
  const divide = operator.jacobi(1, true);
  return weak(operator, 'jacobi', (r, z) => divide({ b: r, next: z }));
}

/** One SSOR iteration on A·z = r from z = 0. */
export function createSsorPreconditioner(operator: Operator, omega: number): Preconditioner {
  const { scope, precision, length } = operator;
  const sweep = operator.sor(omega, true);
  const spare = scope.vector(precision, length);
  const clear = prepareClear(scope, precision, length);
  const copy = sweep.inPlace ? undefined : prepareCopy(scope, precision, length);
  return weak(operator, 'ssor', (r, z) => {
    clear(z);
    sweep.run({ b: r, x: z, next: spare });
    copy?.({ source: spare, destination: z });
  });
}

const DEGREE = 4;
/** The polynomial is small on the eigenvalues from this fraction of the largest; CG deals with the rest. */
const LOWER_END = 1 / 30;

/**
 * A Chebyshev polynomial in D⁻¹A, as Jacobi steps whose weights are the reciprocals of its roots. `height` bounds the
 * eigenvalues' imaginary parts: the roots then lie between the foci of an ellipse.
 */
export function createChebyshevPreconditioner(operator: Operator, height = 0): Preconditioner {
  // At the interval's end the polynomial is well below 1, so rounding in the bound cannot make M indefinite.
  const upper = operator.jacobiRadius;
  const centre = (upper * (1 + LOWER_END)) / 2;
  const radius = Math.sqrt(Math.max(0, (upper - centre) ** 2 - height ** 2));
  const steps = Array.from({ length: DEGREE }, (_, k) =>
    operator.jacobi(1 / (centre - radius * Math.cos((Math.PI * (k + 0.5)) / DEGREE)), k === 0),
  );
  const spare = operator.scope.vector(operator.precision, operator.length);
  return weak(operator, 'chebyshev', (r, z) =>
    steps.forEach((step, k) => {
      const [x, next] = (DEGREE - k) % 2 ? [spare, z] : [z, spare];
      step({ b: r, x: k === 0 ? undefined : x, next });
    }),
  );
}

/** Lets an f32 preconditioner take a df64 operator's vectors. */
export function inPrecisionOf({ scope, precision, length }: ResidualOperator, inner: Preconditioner): Preconditioner {
  if (inner.precision === precision) return inner;
  const narrowR = scope.vector(inner.precision, length);
  const narrowZ = inner.inPlace ? narrowR : scope.vector(inner.precision, length);
  const narrow = prepareConvert(scope, length, 'narrow');
  const widen = prepareConvert(scope, length, 'wide');
  return {
    ...inner,
    precision,
    apply(r, z) {
      narrow({ wide: r, narrow: narrowR });
      inner.apply(narrowR, narrowZ);
      widen({ wide: z, narrow: narrowZ });
    },
  };
}
