// Seeded small systems that are badly scaled, permuted, indefinite, nonsymmetric, nearly singular or singular.
import { createDraw } from '../accuracy/draw.js';
import { fromDense, multiply, toDense } from './matrices.js';
import { graded, withSpectrum } from './spectral-matrices.js';

const table = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const mirrored = (rows) => table(rows.length, (i, j) => rows[Math.min(i, j)][Math.max(i, j)]);
const sign = (draw) => draw.pick([-1, 1]);

function shuffled(draw, size) {
  const keys = Array.from({ length: size }, () => draw.between(0, 1));
  return keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
}

function scattered(draw, size) {
  const [order, range] = [shuffled(draw, size), draw.pick([1.5, 100, 1e4])];
  return table(size, (i, j) => (order[i] === j || draw.chance(2 / size) ? sign(draw) * draw.logUniform(1, range) : 0));
}

function spectral(draw, size, symmetric, signed) {
  const values = graded(size, draw.logUniform(1, 1e18)).map((value) => (signed ? sign(draw) * value : value));
  if (draw.chance(0.4)) values.fill(1, 0, -1);
  const rows = toDense(withSpectrum(size, size, values, { symmetric }).matrix).map((row) => [...row]);
  return symmetric ? mirrored(rows) : rows;
}

/** A ring with chords, whose first row leaks. */
function network(draw, size, leak, symmetric) {
  const contrast = draw.pick([1.5, 1e3, 1e8]);
  const pattern = mirrored(table(size, (i, j) => j === i + 1 || (j > i && draw.chance(1 / size))));
  const given = table(size, (i, j) => (pattern[i][j] ? draw.logUniform(1, contrast) : 0));
  const links = symmetric ? mirrored(given) : given;
  const total = (i) => links[i].reduce((sum, link) => sum + link) * (i === 0 ? 1 + leak : 1);
  return table(size, (i, j) => (i === j ? total(i) : -links[i][j]));
}

const MATRICES = {
  scattered,
  saddle: (draw, size) =>
    mirrored(scattered(draw, size)).map((row, i) =>
      row.with(i, i % 3 || row.every((entry, j) => j === i || !entry) ? 5 : 0),
    ),
  definite: (draw, size) => spectral(draw, size, true, false),
  indefinite: (draw, size) => spectral(draw, size, true, true),
  general: (draw, size) => spectral(draw, size, false, false),
  hilbert: (draw, size) => table(Math.min(size, 15), (i, j) => 1 / (i + j + 1)),
  leaking: (draw, size) => network(draw, size, draw.logUniform(1e-12, 1), draw.chance(0.7)),
  drifting(draw, size) {
    const band = [draw.between(-3, 0), draw.between(0.5, 4), draw.between(-1.5, 1)];
    return table(size, (i, j) => band[j - i + 1] ?? 0);
  },
  dependent(draw, size) {
    const rows = scattered(draw, size);
    const gap = draw.pick([0, draw.logUniform(1e-17, 1e-3)]);
    const blend = rows[0].map((entry, j) => gap * entry + rows[1][j] - 2 * rows.at(-1)[j]);
    return rows.with(0, blend);
  },
};

function scalesOf(draw, size) {
  const range = draw.pick([30, 1e4]);
  return Array.from({ length: size }, () => draw.logUniform(1 / range, range));
}

const DISGUISES = {
  plain: (draw, rows) => rows,
  permuted: (draw, rows) => shuffled(draw, rows.length).map((i) => rows[i]),
  rows: (draw, rows, scales) => rows.map((row, i) => row.map((entry) => entry * scales[i])),
  columns: (draw, rows, scales) => rows.map((row) => row.map((entry, j) => entry * scales[j])),
  both: (draw, rows, scales) => rows.map((row, i) => row.map((entry, j) => entry * (scales[i] * scales[j]))),
};

const RIGHT_SIDES = {
  product: (draw, matrix) =>
    multiply(
      matrix,
      Array.from({ length: matrix.rows }, (_, i) => 1 + Math.sin(i) / 2),
    ),
  random: (draw, { rows }) => Float64Array.from({ length: rows }, () => draw.between(-1, 1)),
  point: (draw, { rows }) => new Float64Array(rows).with(draw.whole(0, rows - 1), 0.1),
};

function drawOptions(draw, rows) {
  const symmetric = rows.every((row, i) => row.every((entry, j) => entry === rows[j][i]));
  const divisible = rows.every((row, i) => row[i] !== 0);
  const krylov = ['bicg', 'bicgstab', 'gmres', ...(symmetric ? ['cg', 'minres', 'cg', 'minres'] : [])];
  const method = draw.pick(['auto', 'auto', 'direct', 'lsqr', ...krylov, ...(divisible ? ['gauss-seidel'] : [])]);
  const preconditioners = ['none', 'none', 'spai', ...(divisible ? ['jacobi', 'ilu', 'ssor', 'amg'] : [])];
  const preconditioned = krylov.includes(method) || (method === 'auto' && draw.chance(0.2));
  return { method, ...(preconditioned && { preconditioner: draw.pick(preconditioners) }) };
}

export function hardSystem(seed) {
  const draw = createDraw(seed);
  const [kind, plain] = draw.from(MATRICES, draw, draw.whole(3, 24));
  const [disguise, rows] = draw.from(DISGUISES, draw, plain, scalesOf(draw, plain.length));
  const matrix = fromDense(rows);
  const [side, b] = draw.from(RIGHT_SIDES, draw, matrix);
  const options = drawOptions(draw, rows);
  const stop = draw.pick([{}, {}, {}, { rtol: draw.logUniform(1e-10, 1e-2) }, { rtol: 0, maxIterations: 6 }]);
  const label = `seed ${seed}: ${kind}, ${disguise}, ${side}, ${JSON.stringify({ ...options, ...stop })}`;
  return { label, rows, matrix, b, options, stop: { maxIterations: 600, ...stop } };
}
