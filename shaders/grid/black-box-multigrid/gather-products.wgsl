// The coarse matrix: each point adds up what the cells round it have found for its links and its leak.
// #include "each-cell.wgsl"
@group(0) @binding(1) var<storage, read_write> alongX: array<f32>;
@group(0) @binding(2) var<storage, read_write> alongY: array<f32>;
@group(0) @binding(3) var<storage, read_write> alongZ: array<f32>;
@group(0) @binding(4) var<storage, read_write> diagonals: array<f32>;
@group(0) @binding(5) var<storage, read_write> leak: array<f32>;
@group(0) @binding(6) var<storage> products: array<f32>;
