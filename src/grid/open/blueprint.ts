// A box in unbounded space. The discrete system is the ordinary stencil on the whole lattice, with f = 0 outside the box, and
// one convolution solves it. The residual is that of the points whose neighbours are all in the box. It cannot see the
// harmonic part of an error, so it neither refines the solution nor judges a guess, and the estimate rests on rounding alone.
import { unsupported } from '../../base/errors.js';
import { lazy } from '../../base/lazy.js';
import { hasBuffers } from '../../discretisation/description.js';
import { discretise, reviseProblem, type Description } from '../../discretisation/discretise.js';
import { describePoint, sampleField } from '../../discretisation/field.js';
import { createCorrectionMethod } from '../../methods/refinement.js';
import type { Blueprint } from '../../solver/system.js';
import { createConstantOperator } from '../constant-stencil/operator.js';
import type { PoissonSettings } from '../options.js';
import { gridGauge } from '../quantities/gauge.js';
import { createConvolution } from './convolution.js';

const refusal = (obstacle: string) =>
  unsupported(
    `An open boundary cannot go with ${obstacle}. It needs a 2D or 3D box of at least 3 points an axis, numbers for ` +
      "coefficient and reaction, and method 'auto' or 'fft'.",
  );

export function openBlueprint(
  description: Description,
  { precision, method, multigrid }: PoissonSettings,
  blueprintOf: (revised: Description) => Blueprint,
): Blueprint {
  if (hasBuffers(description)) throw refusal('a field in a GPUBuffer');
  const sides = description.sides.map((side) => ({ ...side, type: 'neumann' as const }));
  const { grid, box, unit, irregularity } = discretise({ ...description, sides });
  const { size, pitch, dimensions } = grid;
  const extent = size.slice(0, dimensions);
  if (irregularity) throw refusal(irregularity);
  if (dimensions < 2 || Math.min(...extent) < 3) throw refusal(`a grid of size [${extent}]`);
  if (multigrid || (method !== 'auto' && method !== 'fft'))
    throw refusal(multigrid ? 'multigrid' : `method '${method}'`);
  return {
    precision,
    build(scope, working) {
      const { convolve, peak, norm } = createConvolution(scope, grid, working, box!);
      const operator = createConstantOperator(scope, { ...box!, size, gap: [1, 1, 1], unit: false }, working);
      return {
        layout: { size, pitch, margin: [0, 0, 0] },
        unit,
        ignoresGuess: true,
        method: createCorrectionMethod(operator, {
          name: 'fft',
          precision: working,
          contraction: 0,
          trusted: true,
          encodeIterations: 1,
          firstNeeds: () => 'nothing',
          correct: (work, lane, turn) => turn === 'later' || convolve(lane, work),
        }),
        conditioning: {
          // Rows that are alike round alike in a transform, so their errors add up. f32's limit has no room to allow for it.
          reach: working === 'f32' ? norm : norm * Math.sqrt(Math.max(...size)),
          worstReach: norm * Math.sqrt(grid.points),
          resistance: peak,
          even: true,
          fluxResponse: 0,
          unrefined: true,
        },
      };
    },
    sample: (name, field) => sampleField(grid, name, field),
    takesRawArrays: true,
    gauge: lazy(() => gridGauge(description)),
    describeIndex: (index) => describePoint(grid, index),
    revise: (changes) => blueprintOf(reviseProblem(description, changes)),
  };
}
