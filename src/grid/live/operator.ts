// The operator of a problem whose masks or materials are in GPU buffers. Each `update` rewrites it in place.
import type { Scope } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Description } from '../../discretisation/description.js';
import type { Layout } from '../../solver/system.js';
import { REGULAR } from '../variable-stencil/null-space.js';
import { operatorOver } from '../variable-stencil/operator.js';
import { createFields } from './fields.js';
import { createRegions } from './regions.js';

export function createLiveOperator(
  scope: Scope,
  description: Description,
  precision: Precision,
  delivered: Precision,
  unit = description.unit,
) {
  const { grid, sides, solid } = description;
  const { size, pitch, length, dimensions } = grid;
  const vector = () => scope.vector(precision, length);
  const stencil = { conductance: grid.domain.map(vector), leak: vector(), rowScale: scope.vector('u32', length / 4) };
  const own = createFields(scope, description, precision, delivered, { stencil, unit });
  const grounded = !solid && sides.some(({ type }) => type === 'dirichlet');
  const regions = grounded ? undefined : createRegions(scope, description, precision, stencil, own.facts);
  // The unit keeps the largest conductance and reaction near 2.
  const bounds = { unknowns: grid.points, norm: 8 * dimensions + 2 };
  return {
    operator: operatorOver(scope, grid, precision, stencil, bounds, regions?.nullSpaceIn ?? (() => REGULAR)),
    layout: { size, pitch, margin: [0, 0, 0], rowScale: stencil.rowScale } satisfies Layout,
    fields: { ...own, update: () => (own.update(), regions?.find()) },
  };
}
