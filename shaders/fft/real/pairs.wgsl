// Mixes modes k and −k, which parts a complex line's spectrum into those of its real and its imaginary parts:
//   P = α[k]·(Z[k] + conj Z[−k]),  Q = β[k]·(Z[k] − conj Z[−k]),  Y[k] = P + Q,  Y[−k] = conj(P − Q).
// It works in place, and leaves Y[−0] at index p.period. With JOINS it finds Z[−0] there in `input`, takes that and
// Z[0] as real, and writes lines of p.period values.
// #include "batch.wgsl"
struct Params { threads: u32, columns: u32, rows: u32, lines: u32, period: u32, stride: u32 }
@group(0) @binding(3) var<storage> factors: array<Real>;

fn valueAt(at: u32) -> Real {
  if (JOINS) { return input[at]; }
  return output[at];
}

fn work(thread: u32) {
  let p = params;
  let share = shareOf(thread, p);
  let k = share.x;
  let alphaRe = factors[4u * k];
  let alphaIm = factors[4u * k + 1u];
  let betaRe = factors[4u * k + 2u];
  let betaIm = factors[4u * k + 3u];
  let cyclic = 2u * vec2u(k, (p.period - k) % p.period);
  let whole = 2u * vec2u(k, p.period - k);
  let takenAsReal = JOINS && k == 0u;
  for (var line = share.y; line < share.z; line++) {
    let at = 2u * line * p.stride + select(cyclic, whole, JOINS);
    let to = select(2u * line * p.stride + whole, 2u * line * p.period + cyclic, JOINS);
    let re = valueAt(at.x);
    let im = choose(valueAt(at.x + 1u), Real(), takenAsReal);
    let mirrorRe = valueAt(at.y);
    let mirrorIm = choose(valueAt(at.y + 1u), Real(), takenAsReal);
    let sumRe = add(re, mirrorRe);
    let sumIm = sub(im, mirrorIm);
    let restRe = sub(re, mirrorRe);
    let restIm = add(im, mirrorIm);
    let pRe = sub(mul(alphaRe, sumRe), mul(alphaIm, sumIm));
    let pIm = add(mul(alphaRe, sumIm), mul(alphaIm, sumRe));
    let qRe = sub(mul(betaRe, restRe), mul(betaIm, restIm));
    let qIm = add(mul(betaRe, restIm), mul(betaIm, restRe));
    output[to.y] = sub(pRe, qRe);
    output[to.y + 1u] = sub(qIm, pIm);
    output[to.x] = add(pRe, qRe);
    output[to.x + 1u] = add(pIm, qIm);
  }
}
