// The schemes as textbooks state them, on the dense matrix of the documented discretisation. No library code is used.
import { createHeatStepper, createWaveStepper } from 'gridsolve';
import { denseSystem, multiply } from '../discretisation/dense-reference.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { seededRandom } from '../support/numbers.js';

export const HEAT_SCHEMES = ['tr-bdf2', 'implicit-euler', 'crank-nicolson', 'explicit', 'adi'];

const read = (field = 0, { index, position }, t) =>
  typeof field === 'function' ? field(...position, t) : typeof field === 'number' ? field : field[index];

const at = (field, t) => (typeof field === 'function' ? (x, y, z) => field(x, y, z, t) : field);

const mapValues = (object, map) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));

/** A, b and the held values at a time. A reaction that is taken out again keeps any mean from being removed. */
function systemAt(problem, source, t) {
  const still = (part) => part && { ...part, value: at(part.value, t) };
  const { boundary = {}, fixed, reaction } = problem;
  const frozen = {
    ...problem,
    boundary: boundary.type ? still(boundary) : mapValues(boundary, still),
    fixed: still(fixed),
  };
  const { b } = denseSystem({ ...frozen, reaction: 1 }, at(source, t));
  return { ...denseSystem({ ...frozen, reaction }, 0), b };
}

/** Σ factor·vector */
const sum = (...terms) => terms[0][1].map((_, i) => terms.reduce((total, [factor, v]) => total + factor * v[i], 0));

const times = (a, b) => a.map((value, i) => value * b[i]);

/** (diagonal + factor·A)⁻¹·b */
function solve(diagonal, factor, A, b) {
  const rows = A.map((row, i) => [...row.map((value, j) => factor * value + (i === j ? diagonal[i] : 0)), b[i]]);
  for (const [i, pivot] of rows.entries()) {
    for (const row of rows) {
      const share = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = i; share !== 0 && j < row.length; j++) row[j] -= share * pivot[j];
    }
  }
  return Float64Array.from(rows, (row, i) => row.at(-1) / row[i]);
}

const theta = (share) => (A, c, dt, u, b) => {
  const known = sum([1, times(c, u)], [(share - 1) * dt, multiply(A, u)], [(1 - share) * dt, b(0)], [share * dt, b(1)]);
  return solve(c, share * dt, A, known);
};

const GAMMA = 2 - Math.SQRT2;

const STEPS = {
  explicit: theta(0),
  'crank-nicolson': theta(0.5),
  'implicit-euler': theta(1),
  'tr-bdf2'(A, c, dt, u, b) {
    const middle = theta(0.5)(A, c, GAMMA * dt, u, (share) => b(GAMMA * share));
    const past = sum([1 / GAMMA / (2 - GAMMA), middle], [-((1 - GAMMA) ** 2) / GAMMA / (2 - GAMMA), u]);
    return theta(1)(A, c, (dt * (1 - GAMMA)) / (2 - GAMMA), past, () => b(1));
  },
};

function whole({ unknowns, held }, values) {
  const solution = held.slice();
  for (const { index, row } of unknowns) solution[index] = values[row];
  return solution;
}

export function textbookHeat(problem, { dt, scheme, capacity = 1, initial }, steps, source) {
  const { A, unknowns } = systemAt(problem, source, 0);
  const [c, first] = [capacity, initial].map((field) => Float64Array.from(unknowns, (point) => read(field, point)));
  let u = first;
  for (let n = 0; n < steps; n++)
    u = STEPS[scheme](A, c, dt, u, (share) => systemAt(problem, source, (n + share) * dt).b);
  return whole(systemAt(problem, source, steps * dt), u);
}

/** Newmark's method with β = 1/4 and γ = 1/2, in terms of the acceleration a. */
export function textbookWave(problem, { dt, density = 1, damping, initial, velocity }, steps, source) {
  const { A, b, unknowns } = systemAt(problem, source, 0);
  const sample = (field) => Float64Array.from(unknowns, (point) => read(field, point));
  const [mass, friction] = [sample(density), times(sample(density), sample(damping))];
  const force = (b, u, v) => sum([1, b], [-1, multiply(A, u)], [-1, times(friction, v)]);
  let [u, v] = [sample(initial), sample(velocity)];
  let a = solve(mass, 0, A, force(b, u, v));
  for (let n = 1; n <= steps; n++) {
    [u, v] = [sum([1, u], [dt, v], [(dt * dt) / 4, a]), sum([1, v], [dt / 2, a])];
    a = solve(sum([1, mass], [dt / 2, friction]), (dt * dt) / 4, A, force(systemAt(problem, source, n * dt).b, u, v));
    [u, v] = [sum([1, u], [(dt * dt) / 4, a]), sum([1, v], [dt / 2, a])];
  }
  return whole(systemAt(problem, source, steps * dt), u);
}

/** A seeded problem of any kind, with values that vary in time where `timed`. `scheme` may be 'wave'. */
export function randomRun(seed, scheme, timed) {
  const { problem, rhs } = randomProblem(seed);
  const random = seededRandom(seed + 1000);
  const field = (low, high) => (random() < 0.5 ? low + random() : rhs.map(() => low + (high - low) * random()));
  const dt = scheme === 'explicit' ? 2e-5 : 10 ** (3 * random() - 3);
  const swing = (x, y, z, t) => Math.cos(x - y + z + t / dt);
  const vary = (part) =>
    timed && part && part.type !== 'periodic' && random() < 0.5 ? { ...part, value: swing } : part;
  const varied = { ...problem, boundary: mapValues(problem.boundary, vary), fixed: vary(problem.fixed) };
  const source = timed && random() < 0.5 ? swing : rhs;
  const initial = field(-1, 1);
  const options =
    scheme === 'wave'
      ? { dt, initial, density: field(0.5, 3), damping: random() < 0.5 ? 0 : field(0, 2), velocity: field(-1, 1) }
      : { dt, initial, scheme, capacity: field(0.5, 3) };
  return {
    source,
    create: (context, precision) =>
      (scheme === 'wave' ? createWaveStepper : createHeatStepper)(context, varied, { ...options, precision }),
    expected: (steps) => (scheme === 'wave' ? textbookWave : textbookHeat)(varied, options, steps, source),
  };
}
