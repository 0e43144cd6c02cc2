// For a method's `finish`, which also runs after a solve that halted before its start, with an earlier solve's data.
// #include "state.wgsl"
fn started(code: f32) -> bool { return code != ZERO_RHS && code != NOT_FINITE; }
