// The discretisation of docs/problems.md as a network of conductances, in double-double. It shares no code with src/.
import { add, divide, multiply, scale, subtract, wide, ZERO } from './double-double.js';

export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'];
const ONE = wide(1);

function axesOf({ grid, boundary = {} }) {
  const sideOf = (name) => (boundary.type ? boundary : (boundary[name] ?? boundary.default ?? { type: 'dirichlet' }));
  return grid.size.map((n, axis) => {
    const sides = [sideOf(SIDES[2 * axis]), sideOf(SIDES[2 * axis + 1])];
    const periodic = sides[0].type === 'periodic';
    const intervals = grid.centering === 'cell' || periodic ? n : n - 1;
    const spacing = grid.spacing?.[axis] ?? grid.spacing;
    const ends = spacing ? [0, spacing * intervals] : (grid.domain?.[axis] ?? [0, 1]);
    const h = spacing ? wide(spacing) : divide(subtract(wide(ends[1]), wide(ends[0])), wide(intervals));
    const stride = grid.size.slice(0, axis).reduce((a, b) => a * b, 1);
    return { n, sides, periodic, ends, h, hSquared: multiply(h, h), stride };
  });
}

const coordinate = ({ n, stride }, index) => Math.floor(index / stride) % n;

/**
 * A node for each unknown, with the equation leak·u + Σ conductance·(u − u′) = source + pull: the documented one times
 * the node's `volume`. `source` is f and the boundary fluxes, `gross` the sum of their magnitudes, and `pull` comes
 * from held values. `held` is the solution at the other points.
 */
export function buildNetwork(problem, rhs) {
  const axes = axesOf(problem);
  const cell = problem.grid.centering === 'cell';
  const count = axes.reduce((product, { n }) => product * n, 1);
  const isEnd = (axis, index, end) => !axis.periodic && coordinate(axis, index) === end * (axis.n - 1);

  function read(field = 0, index, sideAxis, end) {
    if (typeof field !== 'function') return Number(typeof field === 'object' ? field[index] : field);
    const [x, y = 0, z = 0] = axes.map((axis) =>
      axis === sideAxis ? axis.ends[end] : axis.ends[0] + (coordinate(axis, index) + cell / 2) * axis.h[0],
    );
    return Number(field(x, y, z));
  }

  const held = new Float64Array(count);
  const solid = Uint8Array.from(held, (_, index) => read(problem.solid, index) !== 0);
  const nodeAt = Array.from(held, (_, index) => {
    if (solid[index]) return undefined;
    let value;
    let volume = 1;
    for (const axis of cell ? [] : axes) {
      for (let end = 0; end < 2; end++) {
        if (!isEnd(axis, index, end)) continue;
        if (axis.sides[end].type === 'dirichlet') value = read(axis.sides[end].value, index, axis, end);
        else volume /= 2;
      }
    }
    if (read(problem.fixed?.where, index)) value = read(problem.fixed.value, index);
    held[index] = value ?? 0;
    if (value !== undefined) return undefined;
    const source = wide(volume * read(rhs, index));
    const leak = wide(volume * read(problem.reaction, index));
    return { index, volume, leak, source, gross: Math.abs(source[0]), pull: ZERO, links: [] };
  });
  const resistivity = Array.from(held, (_, i) => solid[i] || divide(ONE, wide(read(problem.coefficient ?? 1, i))));

  function tie(node, conductance, value) {
    node.leak = add(node.leak, conductance);
    node.pull = add(node.pull, multiply(conductance, wide(value)));
  }

  function addSide(node, axis, end, area) {
    const side = axis.sides[end];
    const value = read(side.value, node.index, axis, end);
    const halfCell = scale(multiply(axis.hSquared, resistivity[node.index]), 1 / 2); // h²/2k
    if (side.type === 'dirichlet') return tie(node, divide(ONE, halfCell), value);
    const alpha = wide(read(side.alpha, node.index, axis, end));
    const weight = divide(wide(area), cell ? add(axis.h, multiply(alpha, halfCell)) : axis.h);
    const flux = multiply(weight, wide(value));
    node.leak = add(node.leak, multiply(weight, alpha));
    node.source = add(node.source, flux);
    node.gross += Math.abs(flux[0]);
  }

  function addFace(node, axis, end, area) {
    const at = coordinate(axis, node.index);
    const index = node.index + (((at + 2 * end - 1 + axis.n) % axis.n) - at) * axis.stride;
    const other = nodeAt[index];
    if (solid[index] || other === node || (other && end === 0)) return;
    const conductance = divide(
      wide(2 * area),
      multiply(axis.hSquared, add(resistivity[node.index], resistivity[index])),
    );
    if (!other) return tie(node, conductance, held[index]);
    node.links.push({ other, conductance });
    other.links.push({ other: node, conductance });
  }

  const nodes = nodeAt.filter(Boolean);
  for (const node of nodes) {
    for (const axis of axes) {
      const halved = !cell && (isEnd(axis, node.index, 0) || isEnd(axis, node.index, 1));
      const area = halved ? 2 * node.volume : node.volume;
      for (let end = 0; end < 2; end++) (isEnd(axis, node.index, end) ? addSide : addFace)(node, axis, end, area);
    }
  }
  return {
    axes,
    nodes,
    held,
    singular: regionsOf(nodes, count).filter((region) => !region.some(({ leak }) => leak[0])),
  };
}

function regionsOf(nodes, count) {
  const seen = new Uint8Array(count);
  const regions = [];
  for (const first of nodes) {
    if (seen[first.index]) continue;
    seen[first.index] = 1;
    const region = [first];
    for (const { links } of region) {
      for (const { other } of links) {
        if (!seen[other.index]) region.push(other);
        seen[other.index] = 1;
      }
    }
    regions.push(region);
  }
  return regions;
}
