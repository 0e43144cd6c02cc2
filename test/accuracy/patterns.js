// The shapes of the hunt's media, masks and sources. Each maker takes (draw, size) and gives a function of a point.
import { drawWave, pointsOf } from './draw.js';

const anyAxis = (draw, size) => draw.whole(0, size.length - 1);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function drawBox(draw, size) {
  return size.map((n) => {
    const low = draw.whole(0, Math.floor(0.7 * n));
    return [low, Math.min(n - 1, low + draw.whole(0, Math.ceil(n / 2)))];
  });
}

const inside = (box, at, margin = 0) => box.every(([low, high], a) => at[a] >= low + margin && at[a] <= high - margin);

function anyOf(count, makeBox) {
  const boxes = Array.from({ length: count }, makeBox);
  return (at) => boxes.some((box) => inside(box, at));
}

/** The walls of a maze whose corridors are one point wide, dug depth first between the points of even coordinates. */
function maze(draw, size) {
  const path = [size.map(() => 0)];
  const open = new Set([String(path[0])]);
  while (path.length > 0) {
    const at = path.at(-1);
    const ways = size
      .flatMap((n, axis) => [at[axis] - 2, at[axis] + 2].filter((i) => i >= 0 && i < n).map((i) => at.with(axis, i)))
      .filter((next) => !open.has(String(next)));
    if (ways.length === 0) path.pop();
    else {
      const next = draw.pick(ways);
      open.add(String(next)).add(String(next.map((i, axis) => (i + at[axis]) / 2)));
      path.push(next);
    }
  }
  return (at) => !open.has(String(at));
}

function scattered(draw, low, high) {
  const share = draw.between(low, high);
  return () => draw.chance(share);
}

const islands = (draw, size) => anyOf(draw.whole(1, 4), () => drawBox(draw, size));

const wires = (draw, size) =>
  anyOf(draw.whole(1, 5), () => {
    const along = anyAxis(draw, size);
    return drawBox(draw, size).map(([low, high], axis) => [low, axis === along ? high : low]);
  });

function shells(draw, size) {
  const boxes = Array.from({ length: draw.whole(1, 3) }, () => drawBox(draw, size));
  return (at) => boxes.some((box) => inside(box, at, -1) && !inside(box, at));
}

/** Values within [0, 1], which place k between its extremes. */
export const MEDIA = {
  maze,
  islands,
  wires,
  shells,
  phases: (draw) => scattered(draw, 0.1, 0.9),
  noise: (draw) => () => draw.between(0, 1),
  layers(draw, size) {
    const [axis, period] = [anyAxis(draw, size), draw.whole(2, 7)];
    return (at) => at[axis] % period === 0;
  },
  checkerboard(draw) {
    const block = draw.whole(1, 6);
    return (at) => sum(at.map((i) => Math.floor(i / block))) % 2;
  },
  smooth(draw, size) {
    const wave = drawWave(draw, size);
    return (at) => (1 + wave(at)) / 2;
  },
};

export const SOLIDS = { maze, islands, wires, pockets: shells, random: (draw) => scattered(draw, 0.05, 0.45) };

export const FIXED = {
  islands,
  wires,
  random: (draw) => scattered(draw, 0.002, 0.05),
  point: (draw, size) => anyOf(1, () => size.map((n) => draw.whole(0, n - 1)).map((i) => [i, i])),
};

export const SOURCES = {
  zero: () => () => 0,
  constant: () => () => 1,
  smooth: drawWave,
  random: (draw) => () => draw.between(-1, 1),
  dipole(draw, size) {
    const [plus, minus] = [FIXED.point(draw, size), FIXED.point(draw, size)];
    return (at) => plus(at) - minus(at);
  },
  'high-frequency'(draw, size) {
    const rates = size.map(() => Math.PI * draw.pick([1, 1, 0.5, draw.between(0.5, 1)]));
    return (at) => Math.cos(sum(at.map((i, axis) => i * rates[axis])));
  },
  repeating(draw, size) {
    const axis = anyAxis(draw, size);
    const pattern = draw.pick([
      [0.1, 0.2, -0.3],
      [0.7, -0.1, -0.6],
      [1 / 3, 1 / 3, -2 / 3],
      [0.1, -0.3, 0.3, -0.1],
    ]);
    return (at) => pattern[at[axis] % pattern.length];
  },
  differences(draw, size) {
    const axis = anyAxis(draw, size);
    const flow = new Map(pointsOf(size).map((at) => [String(at), at[axis] === 0 ? 0 : draw.between(-1, 1)]));
    return (at) => (flow.get(String(at.with(axis, at[axis] + 1))) ?? 0) - flow.get(String(at));
  },
};
