// What the kernels of an update find out, in `facts: array<atomic<u32>>` or `array<u32>`. Peaks are the bits of floats.
const VERSION = 0u;
// A bit for each field that holds an invalid value.
const INVALID = 1u;
// The exponent of the unit.
const UNIT = 2u;
const K_PEAK = 3u;
// Inverted, so that the least k gives the largest word.
const K_LEAST = 4u;
const C_PEAK = 5u;
const HELD_PEAK = 6u;
const LIFT_PEAK = 7u;
const FLUX_PEAK = 8u;
const REGIONS = 9u;
// The probe's findings. The contraction is 0 until it has run.
const CONTRACTION = 10u;
const RESPONSE = 11u;

// The kinds of points.
const FREE = 0u;
const HELD = 1u;
const SOLID = 2u;

fn magnitudeOf(value: Real) -> u32 { return bitcast<u32>(high(value)) & 0x7fffffffu; }
fn isFinite(value: Real) -> bool { return finite(high(value)) && finite(low(value)); }

fn shifted(value: Real, exponent: i32) -> Real {
  return scale(rounded(scale(value, powerOfTwo(exponent / 2))), powerOfTwo(exponent - exponent / 2));
}
