/** By its power series, for arguments up to about 10. */
export function besselJ0(x) {
  let sum = 0;
  for (let n = 1, term = 1; n < 40; term *= -((x / 2 / n++) ** 2)) sum += term;
  return sum;
}
