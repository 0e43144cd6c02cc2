import { seededRandom } from '../support/numbers.js';

/** A small seeded problem that may use every option, with its right-hand side. */
export function randomProblem(seed, dimensions = 1 + (seed % 3)) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const centering = pick('node', 'cell');
  const types = Array.from({ length: dimensions }, () => {
    const any = () => pick('dirichlet', 'neumann', 'neumann', 'robin');
    return pick(['periodic', 'periodic'], ['neumann', 'neumann'], [any(), any()], [any(), any()]);
  });
  const size = types.map(([lower, upper]) => {
    const held = lower === 'dirichlet' && upper === 'dirichlet';
    const least = centering === 'cell' || lower === 'periodic' ? 1 : held ? 3 : 2;
    return Math.floor(between(least, [15, 10, 6][dimensions - 1]));
  });
  const length = size.reduce((a, b) => a * b);
  const field = (low, high) => {
    const phase = between(0, 6);
    const wave = (x, y, z) => low + ((high - low) * (1 + Math.sin(phase + 3 * x - 2 * y + z))) / 2;
    return pick(
      between(low, high),
      wave,
      Float64Array.from({ length }, () => between(low, high)),
    );
  };
  const mask = (share) => Uint8Array.from({ length }, () => random() < share);
  const condition = (type) => {
    if (type === 'periodic') return { type };
    return { type, value: pick(undefined, field(-1, 1)), ...(type === 'robin' && { alpha: pick(0, between(0.5, 5)) }) };
  };
  const sides = types.flatMap((pair, axis) =>
    pair.map((type, end) => ['xyz'[axis] + ['Min', 'Max'][end], condition(type)]),
  );
  const extent = pick(
    {},
    { spacing: between(0.1, 0.5) },
    { spacing: size.map(() => between(0.1, 0.3)) },
    { domain: size.map(() => [between(-1, 0), between(1, 2)]) },
  );
  const problem = {
    grid: { size, centering, ...extent },
    boundary: Object.fromEntries(sides),
    coefficient: pick(undefined, field(0.3, 4)),
    reaction: pick(undefined, undefined, undefined, field(1, 5), mask(0.1)),
    fixed: pick(undefined, undefined, { where: mask(0.1), value: pick(undefined, field(-1, 1)) }),
    solid: pick(undefined, mask(between(0.05, 0.4))),
  };
  return { problem, rhs: Float64Array.from({ length }, () => between(-5, 10)) };
}
