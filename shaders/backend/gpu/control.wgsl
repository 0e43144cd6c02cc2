// The head of the running solve's State, or a block that never halts. As a uniform, it may guard a barrier.
struct Control {
  halted: f32,
  zero: u32,
  normScale: f32,
  hasGuess: f32,
}
@group(1) @binding(0) var<uniform> control: Control;

// A zero that the compiler cannot see. The build loads it at the top of every entry point.
var<private> guard: u32;

fn halted() -> bool { return control.halted != 0.0; }

// A dispatch wraps into rows at 65,535 workgroups, so the last few may lie beyond the work.
fn workgroupIndex(id: vec3u, count: vec3u) -> u32 { return id.x + id.y * count.x; }

// 2^exponent, held within the normal range.
fn powerOfTwo(exponent: i32) -> f32 { return bitcast<f32>(u32(clamp(exponent, -126, 127) + 127) << 23u); }

fn exponentOf(value: f32) -> i32 { return i32((bitcast<u32>(value) >> 23u) & 255u) - 127; }

// By the bits, because a compiler may assume that NaN and infinity do not occur.
fn finite(value: f32) -> bool { return (bitcast<u32>(value) & 0x7fffffffu) < 0x7f800000u; }

fn maskOf(condition: vec4<bool>) -> vec4u { return select(vec4u(), vec4u(~0u), condition); }

fn largest(v: vec4f) -> f32 { return max(max(v.x, v.y), max(v.z, v.w)); }
