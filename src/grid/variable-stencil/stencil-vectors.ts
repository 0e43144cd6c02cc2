import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Stencil } from '../../discretisation/discretisation.js';

/** A Stencil on the backend, in the solver's precision. In df64, each value's high word serves as its f32 form. */
export interface StencilVectors {
  conductance: Vector[];
  leak: Vector;
  /** Four bytes to a u32. */
  rowScale: Vector;
}

export function uploadStencil(scope: Scope, stencil: Stencil, precision: Precision): StencilVectors {
  const { buffer, byteOffset, length } = stencil.rowScale;
  return {
    conductance: stencil.conductance.map((values) => scope.upload(precision, values)),
    leak: scope.upload(precision, stencil.leak),
    rowScale: scope.upload('u32', new Uint32Array(buffer, byteOffset, length / 4)),
  };
}
