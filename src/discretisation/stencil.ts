import { forEachOnSide } from './boundary.js';
import { originOf } from './contacts.js';
import type { Stencil } from './discretisation.js';
import { sampleAt } from './field.js';
import { harmonicMean, type FiniteVolumes } from './finite-volumes.js';
import { indexAt, neighbour, neighbourRow, paddedIndex } from './grid.js';
import { cutStencil } from './shapes/stencil.js';

/** Stencil.rowScale, and the number of unknowns. */
export function findUnknowns(volumes: FiniteVolumes): { rowScale: Uint8Array; count: number } {
  const { grid } = volumes.problem;
  const { where, solid, cuts } = volumes;
  const [nx, ny] = grid.size;
  const [[first, end], ys, zs] = volumes.free;
  const sideScale = 1 / volumes.width(0, 0);
  const rowScale = new Uint8Array(grid.length);
  let count = 0;
  for (let k = zs[0]; k < zs[1]; k++) {
    for (let j = ys[0]; j < ys[1]; j++) {
      const scale = 1 / volumes.area(0, [0, j, k]);
      const dense = nx * (j + ny * k);
      const padded = grid.pitch * (j + ny * k);
      for (let i = first; i < end; i++) {
        if (solid?.[dense + i] || where?.[dense + i]) continue;
        rowScale[padded + i] = scale;
        count++;
      }
      rowScale[padded] *= sideScale;
      rowScale[padded + nx - 1] *= sideScale;
    }
  }
  // Where a body covers a Dirichlet side, it may leave unknowns on it.
  for (const side of cuts ? volumes.problem.sides : []) {
    forEachOnSide(grid, side, (point) => {
      const [index, at] = [nx, grid.pitch].map((pitch) => indexAt(grid, pitch, point));
      if (rowScale[at] || solid![index] || originOf(volumes, point, index)) return;
      rowScale[at] = 1 / (volumes.width(0, point[0]) * volumes.area(0, point));
      count++;
    });
  }
  return { rowScale, count };
}

export function buildStencil(volumes: FiniteVolumes, rowScale: Uint8Array): Stencil {
  const { grid, sides, reaction } = volumes.problem;
  const { pitch, length } = grid;
  const [nx, ny, nz] = grid.size;
  const leak = new Float64Array(length);
  const weights = grid.cylindrical || volumes.cuts ? weightsOf(volumes, rowScale) : undefined;
  for (let row = 0; reaction !== 0 && row < ny * nz; row++) {
    for (let i = 0, at = pitch * row; i < nx; i++, at++) {
      if (rowScale[at])
        leak[at] = (sampleAt(reaction, nx * row + i) / volumes.unit / rowScale[at]) * (weights?.[at] ?? 1);
    }
  }
  for (const side of sides) {
    if (!volumes.actsThroughFace(side)) continue;
    forEachOnSide(grid, side, (point) => {
      const at = indexAt(grid, pitch, point);
      if (rowScale[at])
        leak[at] += volumes.gain(side, point) * (side.type === 'dirichlet' ? 1 : volumes.alpha(side, point));
    });
  }
  const conductance = grid.domain.map((_, axis) => linkAlong(volumes, axis, rowScale, leak));
  const stencil = { conductance, leak, rowScale, weights };
  return volumes.cuts ? cutStencil(volumes, stencil) : stencil;
}

function weightsOf(volumes: FiniteVolumes, rowScale: Uint8Array): Float64Array {
  const { grid } = volumes.problem;
  const weights = new Float64Array(grid.length);
  volumes.volumes('mass').forEach((mass, index) => {
    const at = paddedIndex(grid, index);
    weights[at] = mass * rowScale[at];
  });
  return weights;
}

/** The conductances between unknowns along one axis. Those to held points go into `leak`. */
function linkAlong(volumes: FiniteVolumes, axis: number, rowScale: Uint8Array, leak: Float64Array): Float64Array {
  const { grid, coefficient } = volumes.problem;
  const { solid } = volumes;
  const { pitch } = grid;
  const [nx, ny, nz] = grid.size;
  const conductance = new Float64Array(grid.length);
  const k = typeof coefficient === 'number' ? undefined : coefficient;
  const whole = volumes.conductance(axis, k ? 1 : (coefficient as number));
  const step = axis === 0 ? 1 : 0;
  const afterLast = step ? neighbour(grid, 0, nx - 1, 1) : nx - 1;
  for (let row = 0; row < ny * nz; row++) {
    const nextRow = neighbourRow(grid, axis, row, 1);
    if (nextRow < 0) continue;
    const [y, z] = [row % ny, Math.floor(row / ny)];
    const onSide = whole * volumes.area(axis, [0, y, z]);
    const inside = whole * volumes.area(axis, [1, y, z]);
    for (let i = 0; i < nx; i++) {
      const next = i < nx - 1 ? i + step : afterLast;
      if (next < 0) break;
      const here = pitch * row + i;
      const there = pitch * nextRow + next;
      const linked = rowScale[here] !== 0 && rowScale[there] !== 0;
      if (!linked && (!(rowScale[here] | rowScale[there]) || solid?.[nx * row + i] || solid?.[nx * nextRow + next])) {
        continue;
      }
      let value = i > 0 && i < nx - 1 ? inside : onSide;
      if (grid.cylindrical) value *= volumes.radial(i, axis ? undefined : 1);
      if (k) value *= harmonicMean(k[nx * row + i], k[nx * nextRow + next]);
      if (linked) conductance[here] = value;
      else leak[rowScale[here] ? here : there] += value;
    }
  }
  return conductance;
}
