// The hunt's problems. A mild one has no extreme number in it.
import { drawWave, pointsOf } from './draw.js';
import { SIDES } from './network.js';
import { FIXED, MEDIA, SOLIDS, SOURCES } from './patterns.js';

const short = (value) => String(Number(value.toPrecision(2)));
const spread = (values) => values.reduce((a, b) => Math.max(a, b)) / values.reduce((a, b) => Math.min(a, b));

function drawSize(draw, points, dimensions, least) {
  let left = points * draw.between(0.15, 1);
  const size = Array.from({ length: dimensions }, (_, axis) => {
    const axesLeft = dimensions - axis;
    const even = left ** (1 / axesLeft) * (axesLeft > 1 ? draw.logUniform(0.7, 1.4) : 1);
    const n = Math.max(least, axesLeft > 1 && draw.chance(0.08) ? draw.whole(1, 4) : Math.floor(even));
    left /= n;
    return n;
  });
  return draw.chance(0.5) ? size : size.reverse();
}

function drawGrid(draw, { points, family, mild }) {
  const dimensions = draw.pick(family === 'plain' ? [2, 2, 3] : [1, 2, 2, 2, 2, 3, 3]);
  const centering = family === 'plain' ? 'node' : draw.pick(['node', 'cell']);
  let size = drawSize(draw, points, dimensions, centering === 'node' ? 3 : 1);
  if (draw.chance(family === 'plain' ? 0.5 : 0.15)) {
    size = size.map((n) => 2 ** Math.max(1, Math.floor(Math.log2(n))) + (centering === 'node'));
  }
  const stretch = draw.chance(0.6) ? 1 : draw.logUniform(1, mild ? 3 : 1e4);
  const unit = mild || draw.chance(0.7) ? 1 : draw.logUniform(1e-3, 1e3);
  const long = draw.whole(0, dimensions - 1);
  const scales = size.map((_, axis) => unit * (axis === long || draw.chance(0.2) ? stretch : 1));
  const bySpacing = draw.chance(0.5);
  const grid = { size, centering, ...(bySpacing ? { spacing: scales } : { domain: scales.map((l) => [0, l]) }) };
  const others = scales.map((scale, axis) => (bySpacing ? scale * size[axis] : scale / size[axis]));
  // The aspect of the box or of a cell, whichever is worse.
  return { grid, aspect: Math.max(spread(scales), spread(others)) };
}

function drawBoundary(draw, size, { family, mild, offset, sample }) {
  const quiet = draw.chance(0.25);
  const vary = (base) => {
    if (quiet || draw.chance(0.35)) return base;
    if (draw.chance(0.7)) return base + draw.between(-1, 1);
    const wave = drawWave(draw, size);
    return sample((at) => base + wave(at));
  };
  const conditions = {
    dirichlet: () => ({ value: vary(offset) }),
    neumann: () => ({ value: draw.chance(0.6) ? 0 : vary(0) }),
    robin() {
      const alpha = mild || draw.chance(0.3) ? draw.logUniform(0.1, 100) : draw.logUniform(1e-12, 1e3);
      return { alpha, value: vary(alpha * offset) };
    },
  };
  const leaky = family === 'box' ? 'neumann' : 'robin';
  const mixes = [['dirichlet', 'neumann', leaky], ['dirichlet', 'neumann'], ['neumann', leaky], ['neumann']];
  const types = family === 'plain' ? ['dirichlet'] : draw.pick([mixes[0], ...mixes]);
  const sides = size.flatMap(() => {
    if (family !== 'plain' && draw.chance(0.15)) return [{ type: 'periodic' }, { type: 'periodic' }];
    if (family !== 'plain' && draw.chance(0.15)) {
      const flux = draw.pick([1, 0.1, 100]);
      return [flux, -flux].map((value) => ({ type: 'neumann', value }));
    }
    return [draw.pick(types), draw.pick(types)].map((type) => ({ type, ...conditions[type]() }));
  });
  return Object.fromEntries(sides.map((side, i) => [SIDES[i], side]));
}

/** `family` is 'plain' (constant k and c, Dirichlet nodes), 'box' (constant k and c, no Robin side) or 'general'. */
export function drawProblem(draw, { points, mild }) {
  const family = draw.pick(['plain', 'box', 'general', 'general', 'general', 'general', 'general']);
  const { grid, aspect } = drawGrid(draw, { points, family, mild });
  const { size } = grid;
  const everyPoint = pointsOf(size);
  const Values = draw.chance(0.3) ? Float32Array : Float64Array;
  const sample = (valueAt, Type = Values) => Type.from(everyPoint, valueAt);
  const offset = mild ? 0 : draw.pick([0, 0, 0, 300, 1e6]);
  const boundary = drawBoundary(draw, size, { family, mild, offset, sample });
  const problem = { grid, boundary };
  const sides = Object.values(boundary);
  const alpha = Math.min(...sides.map((side) => side.alpha ?? Infinity));
  const words = [`${size.join('×')} ${grid.centering}s`, sides.map(({ type }) => type[0].toUpperCase()).join('')];
  words.push(`aspect ${short(aspect)}`);
  if (alpha < Infinity) words.push(`alpha ${short(alpha)}`);
  if (offset) words.push(`offset ${offset}`);

  let contrast = 1;
  if (family === 'general' && draw.chance(0.75)) {
    const [name, level] = draw.from(MEDIA, draw, size);
    const ratio = draw.logUniform(1, mild ? 30 : 1e13);
    const [base, sign] = draw.pick([
      [1, 1],
      [1, 1],
      [1, -1],
      [ratio, -1],
    ]);
    problem.coefficient = sample((at) => base * ratio ** (sign * level(at)));
    contrast = spread(problem.coefficient);
    words.push(`k ${sign < 0 ? 'inverse ' : ''}${name} ${contrast.toExponential(1)}`);
  } else if (draw.chance(0.4)) problem.coefficient = draw.logUniform(0.1, 10);

  if (draw.chance(0.25)) {
    const c = mild ? draw.logUniform(0.1, 100) : draw.logUniform(1e-12, 1e3);
    const [name, level] = family === 'general' && draw.chance(0.4) ? draw.from(MEDIA, draw, size) : ['constant'];
    problem.reaction = level ? sample((at) => c * level(at)) : c;
    words.push(`c ${name} ${short(c)}`);
  }
  if (family === 'general' && draw.chance(0.35)) {
    const [name, where] = draw.from(SOLIDS, draw, size);
    problem.solid = sample(where, Uint8Array);
    words.push(`solid ${name}`);
  }
  if (family === 'general' && draw.chance(0.2)) {
    const [name, where] = draw.from(FIXED, draw, size);
    const value = draw.chance(0.5) ? offset + 1 : sample(() => offset + draw.between(-1, 1));
    problem.fixed = { where: sample(where, Uint8Array), value };
    words.push(`fixed ${name}`);
  }

  const [source, sourceAt] = draw.from(SOURCES, draw, size);
  const strength = mild || draw.chance(0.6) ? 1 : draw.logUniform(1e-6, 1e6);
  const rhs = sample((at) => strength * sourceAt(at));
  words.push(`f ${source}${strength === 1 ? '' : ` × ${short(strength)}`}`);
  if (Values === Float32Array) words.push('f32 data');
  return { problem, rhs, words, facts: { mild, family, contrast, aspect, alpha } };
}
