// relax.wgsl with a thread for each point of a TILE, whose e is in workgroup memory with one point more all round.
// #include "point-pass.wgsl"
struct Params { size: vec3u, pitch: u32, tiles: vec3u, checker: u32, colour: u32, omega: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> alongX: array<f32>;
@group(0) @binding(2) var<storage> alongY: array<f32>;
@group(0) @binding(3) var<storage> alongZ: array<f32>;
@group(0) @binding(4) var<storage> diagonals: array<f32>;
@group(0) @binding(5) var<storage> leak: array<f32>;
@group(0) @binding(6) var<storage> r: array<f32>;
@group(0) @binding(7) var<storage> e: array<f32>;
@group(0) @binding(8) var<storage, read_write> next: array<f32>;

const HALO = min(TILE - 1u, vec3u(1u));
const BOX = TILE + 2u * HALO;
const VOLUME = BOX.x * BOX.y * BOX.z;
var<workgroup> values: array<f32, VOLUME>;
var<private> place: vec3i;

fn entry(list: u32, at: u32) -> f32 {
  if (list == LINKS) { return leak[WORDS * at]; }
  if (list >= DIMENSIONS) { return diagonals[(list - DIMENSIONS) * params.pitch * params.size.y * params.size.z + at]; }
  if (list == 0u) { return alongX[WORDS * at]; }
  if (list == 1u) { return alongY[WORDS * at]; }
  return alongZ[WORDS * at];
}

fn valueAt(at: u32, offset: vec3i) -> f32 {
  if (FRESH) { return 0.0; }
  return values[dot(vec3u(place + offset), vec3u(1u, BOX.x, BOX.x * BOX.y))];
}

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let p = params;
  let tile = workgroupIndex(id, count);
  if (tile >= p.tiles.x * p.tiles.y * p.tiles.z || halted()) { return; }
  let first = TILE * pointOf(tile, p.tiles);
  if (!FRESH) {
    for (var n = lane; n < VOLUME; n += THREADS) {
      values[n] = e[indexOf(min(vec3i(first + pointOf(n, BOX) - HALO), vec3i(p.size)), p.size, p.pitch)];
    }
    workgroupBarrier();
  }
  let point = first + pointOf(lane, TILE);
  if (any(point >= p.size)) { return; }
  place = vec3i(point - first + HALO);
  let at = indexOf(vec3i(point), p.size, p.pitch);
  let waits = ((point.x + point.y + point.z + p.colour) & p.checker) != 0u;
  next[at] = passAt(point, p.size, p.pitch, r[at], select(p.omega, 0.0, waits), RESIDUAL);
}
