// All matrices of a call share one buffer. A view of one is (offset, down, across, apart): see src/dense/device/view.ts.
fn at(view: vec4u, entry: u32, i: u32, j: u32) -> u32 { return view.x + i * view.y + j * view.z + entry * view.w; }

// The same in a buffer of Packed4, for a view whose rows are contiguous and aligned.
fn quadAt(view: vec4u, entry: u32, i: u32, quad: u32) -> u32 { return at(view, entry, i, 0u) / 4u + quad; }
