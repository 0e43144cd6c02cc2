// A level's matrix, for the kernels that derive the next one from it.
@group(0) @binding(1) var<storage> alongX: array<f32>;
@group(0) @binding(2) var<storage> alongY: array<f32>;
@group(0) @binding(3) var<storage> alongZ: array<f32>;
@group(0) @binding(4) var<storage> diagonals: array<f32>;
@group(0) @binding(5) var<storage> leak: array<f32>;
