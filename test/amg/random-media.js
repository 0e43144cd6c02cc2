import { seededRandom } from '../support/numbers.js';
import * as media from '../support/rough-media.js';

/** A seeded problem of about `points` points: any medium, mask, spacing, reaction and sides. */
export function randomMedium(seed, points) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const dimensions = pick([1, 2, 2, 2, 3]);
  const size = Array.from({ length: dimensions }, () => Math.ceil(points ** (1 / dimensions) * (0.6 + 0.8 * random())));
  if (dimensions > 1 && random() < 0.15) size[pick([0, 1])] = pick([2, 3, 4]);
  const contrast = pick([10, 1e3, 1e6, 1e9, 1e13]);
  const [name, build] = pick(
    Object.entries({
      uniform: () => ({}),
      phases: () => media.randomPhases(size, contrast, random(), seed),
      decades: () => media.randomDecades(size, contrast, seed),
      layers: () => media.layers(size, contrast, pick([0, dimensions - 1])),
      checkerboard: () => media.checkerboard(size, contrast, pick([1, 2, 3, 5, 8])),
      discs: () => media.discs(size, contrast, 30, seed),
      wires: () => media.wires(size, contrast, Math.min(300, size[0]), seed),
    }),
  );
  const share = pick([0, 0, 0, 0.1, 0.3, 0.4, 0.6]);
  const aspect = pick([1, 1, 1, 3, 30, 1e4]);
  const sides = [{ type: 'dirichlet' }, { type: 'neumann' }, { type: 'neumann' }, { type: 'robin', alpha: 1e-6 }];
  const boundary = {};
  for (const axis of 'xyz'.slice(0, dimensions)) {
    const periodic = random() < 0.2;
    for (const end of ['Min', 'Max']) boundary[axis + end] = periodic ? { type: 'periodic' } : pick(sides);
  }
  const reaction = pick([0, 0, 0, 1e-9, 1, 1e3]);
  const problem = {
    grid: { size, centering: 'cell', spacing: size.map(() => pick([1, aspect])) },
    boundary,
    coefficient: build().coefficient,
    solid: share ? media.porous(size, share, seed + 1).solid : undefined,
    reaction,
  };
  return { problem, label: `${name} ${size} k ${contrast} solid ${share} h ${problem.grid.spacing} c ${reaction}` };
}
