// What the two halves of a general plate's residual share. `energy` holds the five arrays of src/plate/energy.ts and
// `moments` three, one after another, each in the padded layout. The padding has zeros.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, pitch: u32, last: vec2u }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> energy: array<Real>;
@group(0) @binding(2) var<storage> x: array<Real>;

const XX = 0u;
const YY = 1u;
const TWIST = 2u;
const COUPLING = 3u;
const BED = 4u;

fn placeOf(part: u32, at: u32) -> u32 { return 4u * params.groups * part + at; }

fn pointOf(at: u32) -> vec2u { return vec2u(at % params.pitch, at / params.pitch); }

// Differences of neighbours are exact, or nearly, which a sum weighted 1, −2, 1 would not be.
fn secondDifference(before: Real, centre: Real, after: Real) -> Real {
  return add(sub(before, centre), sub(after, centre));
}
