// The WGSL that goes before every shader: the control block, the precision's Real, and the launch's constants.
import control from '../../../shaders/backend/gpu/control.wgsl?text';
import df64Float from '../../../shaders/backend/gpu/df64-float.wgsl?text';
import df64Integer from '../../../shaders/backend/gpu/df64-integer.wgsl?text';
import df64Lanes from '../../../shaders/backend/gpu/df64-lanes.wgsl?text';
import df64 from '../../../shaders/backend/gpu/df64.wgsl?text';
import f32Lanes from '../../../shaders/backend/gpu/f32-lanes.wgsl?text';
import f32 from '../../../shaders/backend/gpu/f32.wgsl?text';
import type { Precision } from '../../base/precision.js';
import type { Shader } from '../kernel.js';
import { reflect } from './reflect.js';

/** How df64 recovers rounding errors: by guarded floating-point steps, or from the bits. */
export type Df64Variant = 'float' | 'integer';

const NO_ENDING = 'fn endThread(thread: u32) {}';

const SCALAR_TYPES: Record<string, string> = { vec4f: 'f32', vec4u: 'u32', vec4i: 'i32', 'vec4<bool>': 'bool' };

/** WGSL has no generics: the arithmetic is written for four lanes, and add4 on Real4 becomes add on Real here. */
const withScalarTwin = (code: string) =>
  code + code.replace(/vec4(<bool>|[fui])/g, (type) => SCALAR_TYPES[type]).replace(/\b([A-Za-z]{3,})4\b/g, '$1');

/** Constants that the shader does not mention are left out, so that launches which differ only there share a pipeline. */
export function prelude(
  shader: Shader,
  precision: Precision,
  variant: Df64Variant,
  params: Record<string, unknown>,
): string {
  const real =
    precision === 'df64'
      ? withScalarTwin((variant === 'float' ? df64Float : df64Integer) + df64) + df64Lanes
      : withScalarTwin(f32) + f32Lanes;
  const given = reflect(shader).constants.filter((name) => name in params);
  const constants = given.map((name) => `const ${name} = ${params[name]};`);
  return [control, real, ...constants, params.ending ?? NO_ENDING, params.prologue ?? '', ''].join('\n');
}
