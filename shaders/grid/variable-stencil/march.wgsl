// Applies the stencil of src/discretisation/discretisation.ts to x. A thread marches along y through params.rows groups of
// four points, and hands each to the kernel's visit(p, group). Every axis wraps round: where it is not periodic, the
// link across the ends is 0. Constants: DIMENSIONS, and FROM_ZERO to take x as 0. Params: threads, rows, size.
// #include "../../backend/gpu/each-thread.wgsl"
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> x: array<Real>;
@group(0) @binding(2) var<storage> alongX: array<Real>;
@group(0) @binding(3) var<storage> alongY: array<Packed4>;
@group(0) @binding(4) var<storage> alongZ: array<Packed4>;
@group(0) @binding(5) var<storage> leak: array<Packed4>;

struct Group {
  index: u32,
  i: vec4u,
  jk: vec2u,
  centre: Real4,
  applied: Real4,
  diagonal: Real4,
}

// x and alongX are bound by value, because a periodic row may end in any lane.
fn xGroup(index: u32) -> Real4 {
  if (FROM_ZERO) { return Real4(); }
  let at = 4u * index;
  return join4(x[at], x[at + 1u], x[at + 2u], x[at + 3u]);
}

// Differences, so that a smooth x loses no digits.
fn outflow(centre: Real4, linkA: Real4, a: Real4, linkB: Real4, b: Real4) -> Real4 {
  return add4(mul4(linkA, sub4(centre, a)), mul4(linkB, sub4(centre, b)));
}

fn march(thread: u32) {
  let p = params;
  let size = p.size;
  let columns = (size.x + 3u) / 4u;
  let strips = (size.y + p.rows - 1u) / p.rows;
  let column = thread % columns;
  let firstRow = thread / columns % strips * p.rows;
  let k = thread / columns / strips;
  let plane = columns * size.y;
  let i = 4u * column + vec4u(0u, 1u, 2u, 3u);
  let endsRow = i == vec4u(size.x - 1u);
  let pastRow = i == vec4u(size.x);
  // Offsets from a group to its neighbours, modulo 2³².
  let toWest = select(0xffffffffu, size.x - 1u, column == 0u);
  let toEast = select(4u, 0u - i.x, column == columns - 1u);
  let toBelow = select(0u - plane, plane * (size.z - 1u), k == 0u);
  let toAbove = select(plane, 0u - plane * k, k == size.z - 1u);

  let top = column + plane * k;
  let before = top + columns * (select(firstRow, size.y, firstRow == 0u) - 1u);
  var index = top + columns * firstRow;
  var centre = xGroup(index);
  var south = Real4();
  var southLink = Real4();
  if (DIMENSIONS > 1) {
    south = xGroup(before);
    southLink = unpack4(alongY[before]);
  }
  for (var j = firstRow; j < min(size.y, firstRow + p.rows); j++) {
    let at = 4u * index;
    let eastLink = join4(alongX[at], alongX[at + 1u], alongX[at + 2u], alongX[at + 3u]);
    let westLink = choose4(before4(alongX[at + toWest], eastLink), Real4(), pastRow);
    let loss = unpack4(leak[index]);
    var group = Group(index, i, vec2u(j, k), centre, Real4(), add4(add4(westLink, eastLink), loss));
    if (!FROM_ZERO) {
      let next = x[at + toEast];
      let east = choose4(after4(centre, next), splat4(next), endsRow);
      let flow = outflow(centre, westLink, before4(x[at + toWest], centre), eastLink, east);
      group.applied = add4(flow, mul4(loss, centre));
    }
    if (DIMENSIONS > 1) {
      let north = xGroup(select(index + columns, top, j == size.y - 1u));
      let northLink = unpack4(alongY[index]);
      group.diagonal = add4(group.diagonal, add4(southLink, northLink));
      if (!FROM_ZERO) { group.applied = add4(group.applied, outflow(centre, southLink, south, northLink, north)); }
      south = centre;
      southLink = northLink;
      centre = north;
    }
    if (DIMENSIONS > 2) {
      let belowLink = unpack4(alongZ[index + toBelow]);
      let aboveLink = unpack4(alongZ[index]);
      group.diagonal = add4(group.diagonal, add4(belowLink, aboveLink));
      if (!FROM_ZERO) {
        let flow = outflow(group.centre, belowLink, xGroup(index + toBelow), aboveLink, xGroup(index + toAbove));
        group.applied = add4(group.applied, flow);
      }
    }
    visit(p, group);
    index += columns;
  }
}
