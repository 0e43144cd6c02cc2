// With floating bodies the operator is P·S·P, where P replaces the values in each body by their mean. It applies P to
// its argument in place, so a method and its preconditioner need not know of it.
import type { SingularRegions } from '../../discretisation/discretisation.js';
import type { Operator } from '../../methods/operator.js';
import { prepareConvert } from '../../vectors/kernels.js';
import { prepareNorm } from '../../vectors/reduction-kernels.js';
import { prepareMeans } from './means.js';

export function tieBodies<Untied extends Operator>(operator: Untied, ties: SingularRegions): Untied {
  const { scope, precision, length, rowScale } = operator;
  const means = prepareMeans(scope, precision, ties, new Uint8Array(length).fill(1));
  const tie = means.prepare({ byVolume: true, replaces: true }, means.newTotals());
  return {
    ...operator,
    product() {
      const { dot, run } = operator.product();
      return { dot, run: ({ x, y }) => (tie(x!), run({ x, y }), tie(y!)) };
    },
    residual(output) {
      // A body's rows cancel, so they are summed before they are rounded to a narrower format.
      const pass = operator.residual(precision);
      const scratch = output === precision ? undefined : scope.vector(precision, length);
      const narrow = output && scratch && prepareConvert(scope, length, 'narrow');
      const norm = prepareNorm(scope, precision, length, rowScale);
      return {
        squares: norm.squares,
        run({ r, ...given }) {
          const wide = scratch ?? r!;
          tie(given.x!);
          pass.run({ ...given, r: wide });
          tie(wide);
          norm.run(wide);
          narrow?.({ wide, narrow: r });
        },
      };
    },
  };
}
