export interface InterpolationOptions {
  /** A cubic `'spline'` (the default), the one `'polynomial'` through all the points, or a `'monotone'` cubic. */
  kind?: 'spline' | 'polynomial' | 'monotone';
  /** For a spline: `'not-a-knot'` (the default), `'natural'`, `'periodic'`, or its two end slopes. */
  ends?: 'not-a-knot' | 'natural' | 'periodic' | readonly [number, number];
}

/** Beyond the nodes the end pieces go on, and a periodic spline repeats. */
export interface Interpolant {
  (x: number): number;
  /** The first derivative, or a higher one. */
  derivative(x: number, order?: number): number;
  integral(a: number, b: number): number;
}

export interface Curve {
  /** Order 0 is the value. */
  derivative(x: number, order: number): number;
  integral(a: number, b: number): number;
}
