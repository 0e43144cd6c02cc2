// The largest magnitudes since the monitor last looked, in `peaks: array<atomic<u32>>`. Non-negative floats are
// ordered as their bits are, and a maximum does not depend on the order of the threads.
const STEP = 0u;
const SIZE = 1u;

// Most threads see a larger value there already, and are spared their turn at the one address.
fn raiseBits(slot: u32, bits: u32) { if (bits > atomicLoad(&peaks[slot])) { atomicMax(&peaks[slot], bits); } }

fn raisePeak(slot: u32, magnitudes: vec4f) { raiseBits(slot, bitcast<u32>(largest(magnitudes))); }
