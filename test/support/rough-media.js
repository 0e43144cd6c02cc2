// Grid problems that are rough at the scale of one point. Each takes a size such as [256, 256] and gives a problem on
// cells of spacing 1, with u = 1 on xMin, u = 0 on xMax, and the other sides insulated.
import { seededRandom } from './numbers.js';

const INSULATED = { type: 'neumann' };

export function across(size, more) {
  const boundary = { xMin: { type: 'dirichlet', value: 1 } };
  for (const axis of ['y', 'z'].slice(0, size.length - 1)) boundary[`${axis}Min`] = boundary[`${axis}Max`] = INSULATED;
  return { grid: { size, centering: 'cell', spacing: 1 }, boundary, ...more };
}

/** value(i, j, k) at every point. */
export function tabulate([nx, ny = 1, nz = 1], value) {
  return Float64Array.from({ length: nx * ny * nz }, (_, n) =>
    Number(value(n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny)))),
  );
}

const twoValued = (size, contrast, isHigh) =>
  across(size, { coefficient: tabulate(size, (i, j, k) => (isHigh(i, j, k) ? contrast : 1)) });

/** A share of the points is solid. Near 0.41 in 2D and 0.69 in 3D the rest barely connects. */
export function porous(size, share, seed = 1) {
  const random = seededRandom(seed);
  return across(size, { solid: Uint8Array.from(tabulate(size, () => random() < share)) });
}

export function randomPhases(size, contrast, share = 0.5, seed = 1) {
  const random = seededRandom(seed);
  return twoValued(size, contrast, () => random() < share);
}

/** log k is uniform. */
export function randomDecades(size, contrast, seed = 1) {
  const random = seededRandom(seed);
  return across(size, { coefficient: tabulate(size, () => contrast ** random()) });
}

/** Every third layer along `axis` conducts well. */
export const layers = (size, contrast, axis = 0) => twoValued(size, contrast, (...point) => point[axis] % 3 === 0);

export const checkerboard = (size, contrast, block) =>
  twoValued(size, contrast, (...point) => point.reduce((sum, index) => sum + Math.floor(index / block), 0) % 2);

/** Discs, or balls, that may overlap. */
export function discs(size, contrast, count = 20, seed = 1) {
  const random = seededRandom(seed);
  const all = Array.from({ length: count }, () => ({
    centre: size.map((n) => n * random()),
    radius: size[0] * (0.02 + 0.05 * random()),
  }));
  const holds = ({ centre, radius }, point) =>
    centre.reduce((sum, at, axis) => sum + (point[axis] - at) ** 2, 0) < radius ** 2;
  return twoValued(size, contrast, (...point) => all.some((disc) => holds(disc, point)));
}

/** Straight wires, one point thick. */
export function wires(size, contrast, count = size[0], seed = 1) {
  const random = seededRandom(seed);
  const coefficient = tabulate(size, () => 1);
  for (let wire = 0; wire < count; wire++) {
    const point = size.map((n) => Math.floor(n * random()));
    const axis = Math.floor(size.length * random());
    const end = Math.min(size[axis], point[axis] + (size[axis] * random()) / 3);
    for (; point[axis] < end; point[axis]++) coefficient[indexOf(size, point)] = contrast;
  }
  return across(size, { coefficient });
}

const indexOf = (size, point) => point.reduceRight((index, at, axis) => index * size[axis] + at, 0);

/** Corridors one cell wide with one path between any two, dug depth first. One opens on xMin, and one on xMax. */
export function maze(size, seed = 1) {
  const random = seededRandom(seed);
  const solid = Uint8Array.from(tabulate(size, () => 1));
  const dig = (point) => (solid[indexOf(size, point)] = 0);
  const isInside = (point) => point.every((at, axis) => at > 0 && at < size[axis] - 1);
  const path = [size.map(() => 1)];
  dig(path[0]);
  while (path.length) {
    const here = path.at(-1);
    const choices = size
      .flatMap((_, axis) => [-2, 2].map((step) => here.with(axis, here[axis] + step)))
      .filter((next) => isInside(next) && solid[indexOf(size, next)]);
    if (choices.length === 0) path.pop();
    else {
      const next = choices[Math.floor(random() * choices.length)];
      dig(next);
      dig(next.map((at, axis) => (at + here[axis]) / 2));
      path.push(next);
    }
  }
  dig(size.map((_, axis) => (axis ? 1 : 0)));
  const last = size.map((n) => n - 3 + (n % 2));
  for (let i = last[0]; i < size[0]; i++) dig(last.with(0, i));
  return across(size, { solid });
}

/** The media on which a structured hierarchy fails, by name. */
export const ROUGH_MEDIA = {
  '30 % solid': (size) => porous(size, 0.3),
  '39 % solid': (size) => porous(size, 0.39),
  'two phases': (size) => randomPhases(size, 1e6),
  maze,
  layers: (size) => layers(size, 1e6),
};
