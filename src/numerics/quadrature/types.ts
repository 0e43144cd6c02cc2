export interface QuadratureOptions {
  /** `'adaptive'` by default, which alone takes infinite limits. It and `'gauss'` never evaluate f at the limits. */
  method?: 'adaptive' | 'gauss' | 'romberg';
  /** The points of `'gauss'`, 10 by default. For `'romberg'` 2ᵏ + 1 of them, in place of as many as the tolerance needs. */
  points?: number;
  /** The error allowed, as a share of ∫|f|; 1e-10 by default. */
  tolerance?: number;
}

export interface QuadratureResult {
  value: number;
  /** Of the absolute error; `Infinity` where nothing is known. */
  errorEstimate: number;
  converged: boolean;
  evaluations: number;
}

/** A method's answer, with ∫|f| as its size. */
export interface Estimate {
  value: number;
  size: number;
  error: number;
}

export type Integrand = (x: number) => number;
