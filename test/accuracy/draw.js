import { seededRandom } from '../support/numbers.js';

/** Seeded choices. */
export function createDraw(seed) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  return {
    between,
    pick,
    chance: (probability) => random() < probability,
    whole: (low, high) => Math.floor(between(low, high + 1)),
    logUniform: (low, high) => low * (high / low) ** random(),
    /** A name from a table of makers, and what its maker returns. */
    from(makers, ...given) {
      const name = pick(Object.keys(makers));
      return [name, makers[name](...given)];
    },
  };
}

/** The whole-number coordinates of every point, x fastest. */
export function pointsOf(size) {
  const [nx, ny = 1, nz = 1] = size;
  const at = (index) => [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
  return Array.from({ length: nx * ny * nz }, (_, index) => at(index).slice(0, size.length));
}

/** A smooth function of a point, within [−1, 1]. */
export function drawWave(draw, size) {
  const waves = size.map((n) => [draw.between(0, 8) / n, draw.between(0, 6)]);
  return (at) => waves.reduce((product, [rate, phase], axis) => product * Math.cos(rate * at[axis] + phase), 1);
}
