export { interpolate } from './interpolation/interpolate.js';
export { integrateOde } from './ode/integrate-ode.js';
export { quadrature } from './quadrature/quadrature.js';
export { findRoot } from './roots/find-root.js';
export { levenbergMarquardt, levenbergMarquardtAsync } from './systems/levenberg-marquardt.js';
export { newton } from './systems/newton.js';

export type { Jacobian, NumericsStatus, RootResult } from './types.js';
export type { Interpolant, InterpolationOptions } from './interpolation/types.js';
export type { OdeOptions, OdeResult } from './ode/types.js';
export type { QuadratureOptions, QuadratureResult } from './quadrature/types.js';
export type { FindRootOptions } from './roots/find-root.js';
export type { LevenbergMarquardtOptions } from './systems/levenberg-marquardt.js';
export type { NewtonOptions } from './systems/newton.js';
