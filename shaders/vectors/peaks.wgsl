// The largest magnitudes since the monitor last looked, in `peaks: array<atomic<u32>>`. Non-negative floats are
// ordered as their bits are, and a maximum does not depend on the order of the threads.
const STEP = 0u;
const SIZE = 1u;

fn raisePeak(slot: u32, magnitudes: vec4f) { atomicMax(&peaks[slot], bitcast<u32>(largest(magnitudes))); }
