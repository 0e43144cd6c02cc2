// Cholesky's method on the lower triangle of a diagonal block. A pivot that is not positive leaves a column of zeros.
// #include "panel.wgsl"
struct Params { a: vec4u, items: u32, size: u32 }
@group(0) @binding(0) var<uniform> params: Params;

fn work(entry: u32, member: u32) {
  let p = params;
  for (var k = 0u; k < p.size; k++) {
    let pivot = matrices[at(p.a, entry, k, k)];
    let positive = high(pivot) > 0.0;
    let root = squareRoot(choose(real(1.0), pivot, positive));
    meet();
    for (var i = k + member; i < p.size; i += TEAM) {
      let place = at(p.a, entry, i, k);
      matrices[place] = choose(Real(), choose(div(matrices[place], root), root, i == k), positive);
    }
    meet();
    for (var i = k + 1u + member / ACROSS; i < p.size; i += DOWN) {
      let factor = matrices[at(p.a, entry, i, k)];
      for (var j = k + 1u + member % ACROSS; j <= i; j += ACROSS) {
        let place = at(p.a, entry, i, j);
        matrices[place] = sub(matrices[place], mul(factor, matrices[at(p.a, entry, j, k)]));
      }
    }
    meet();
  }
}
