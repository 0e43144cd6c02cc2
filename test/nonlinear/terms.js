export const bratu = (lambda) => ({ value: (u) => -lambda * Math.exp(u), derivative: (u) => -lambda * Math.exp(u) });
export const sinh = (k) => ({ value: (u) => k * Math.sinh(u), derivative: (u) => k * Math.cosh(u) });
/** u³ − k·u */
export const cubic = (k = 0) => ({ value: (u) => u ** 3 - k * u, derivative: (u) => 3 * u * u - k });

export const square = (n) => ({ size: [n, n] });
export const bump = (height) => (x, y) => height * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
export const centreOf = ({ solution }) => solution[(solution.length - 1) / 2];
export const SEALED = { type: 'neumann' };
