// The documented discretisation as a dense matrix, written with ghost points and sharing no code with the library.
const SIDES = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'];

function layOut({ grid, boundary = {} }) {
  const { size, centering = 'node' } = grid;
  const cell = centering === 'cell';
  const sideOf = (axis, end) => (boundary.type ? boundary : (boundary[SIDES[2 * axis + end]] ?? { type: 'dirichlet' }));
  const axes = size.map((n, axis) => {
    const periodic = sideOf(axis, 0).type === 'periodic';
    const intervals = cell || periodic ? n : n - 1;
    const spacing = grid.spacing?.[axis] ?? grid.spacing;
    const [min, max] = spacing ? [0, spacing * intervals] : (grid.domain?.[axis] ?? [0, 1]);
    const stride = size.slice(0, axis).reduce((a, b) => a * b, 1);
    return { n, periodic, stride, ends: [min, max], h: spacing ?? (max - min) / intervals };
  });
  const points = Array.from({ length: size.reduce((a, b) => a * b) }, (_, index) => {
    const at = axes.map(({ n, stride }) => Math.floor(index / stride) % n);
    const position = [0, 1, 2].map((a) => (a < axes.length ? axes[a].ends[0] + (at[a] + cell / 2) * axes[a].h : 0));
    return { index, at, position };
  });
  return { cell, sideOf, axes, points };
}

const read = (field = 0, { index, position }) =>
  Number(typeof field === 'function' ? field(...position) : typeof field === 'number' ? field : field[index]);

/** A·u = b over the unknowns, with rows not halved and b shifted; `held` is the rest of the solution. */
export function denseSystem(problem, rhs) {
  const { cell, sideOf, axes, points } = layOut(problem);
  const k = (point) => read(problem.coefficient ?? 1, point);
  const endsOf = (point, axis) =>
    axes[axis].periodic ? [] : [0, 1].filter((end) => point.at[axis] === end * (axes[axis].n - 1));
  const sideValue = (point, axis, end) =>
    read(sideOf(axis, end).value, { ...point, position: point.position.with(axis, axes[axis].ends[end]) });

  for (const point of points) {
    point.volume = 1;
    axes.forEach((_, axis) => {
      for (const end of cell ? [] : endsOf(point, axis)) {
        if (sideOf(axis, end).type === 'dirichlet') point.held = sideValue(point, axis, end);
        else point.volume /= 2;
      }
    });
    if (read(problem.fixed?.where, point)) point.held = read(problem.fixed.value, point);
    if (read(problem.solid, point)) Object.assign(point, { held: 0, solid: true });
  }
  const unknowns = points.filter(({ held }) => held === undefined);
  unknowns.forEach((point, row) => (point.row = row));
  const A = unknowns.map(() => new Float64Array(unknowns.length));
  const b = Float64Array.from(unknowns, (point) => read(rhs, point));

  for (const point of unknowns) {
    const { row } = point;
    const ground = (weight, load) => {
      A[row][row] += weight;
      b[row] += load;
      point.grounded ||= weight > 0;
    };
    ground(read(problem.reaction, point), 0);
    axes.forEach(({ n, h, stride }, axis) => {
      const ends = endsOf(point, axis);
      const width = !cell && ends.length > 0 ? h / 2 : h;
      for (const end of [0, 1]) {
        if (ends.includes(end)) {
          const { type, alpha = 0 } = sideOf(axis, end);
          const value = sideValue(point, axis, end);
          if (!cell) ground(alpha / width, value / width);
          else {
            // The ghost value is g = u − drop·u + rise.
            const d = k(point) / h + alpha / 2;
            const [drop, rise] = type === 'dirichlet' ? [2, 2 * value] : [alpha / d, value / d];
            ground((k(point) * drop) / h ** 2, (k(point) * rise) / h ** 2);
          }
          continue;
        }
        const other = points[point.index + (((point.at[axis] + 2 * end - 1 + n) % n) - point.at[axis]) * stride];
        if (other.solid || other === point) continue;
        const weight = 2 / (1 / k(point) + 1 / k(other)) / h / width;
        if (other.held !== undefined) ground(weight, weight * other.held);
        else {
          A[row][row] += weight;
          A[row][other.row] -= weight;
        }
      }
    });
  }

  const volumes = unknowns.map(({ volume }) => volume);
  const singular = regionsOf(A).filter((rows) => !rows.some((row) => unknowns[row].grounded));
  const shifts = singular.map((rows) => {
    const shift = meanOver(rows, volumes, b);
    for (const row of rows) b[row] = rows.length > 1 ? b[row] - shift : 0;
    return shift;
  });
  const rhsShift = shifts.toSorted((a, b) => Math.abs(b) - Math.abs(a))[0];
  return { A, b, unknowns, volumes, singular, rhsShift, held: Float64Array.from(points, ({ held = 0 }) => held) };
}

const meanOver = (rows, volumes, values) =>
  rows.reduce((sum, row) => sum + volumes[row] * values[row], 0) / rows.reduce((sum, row) => sum + volumes[row], 0);

function regionsOf(A) {
  const left = new Set(A.keys());
  const regions = [];
  for (const seed of left) {
    const rows = [seed];
    left.delete(seed);
    for (const row of rows) A[row].forEach((value, column) => value !== 0 && left.delete(column) && rows.push(column));
    regions.push(rows);
  }
  return regions;
}

function eliminate(A, b) {
  const rows = A.map((row, i) => Float64Array.of(...row, b[i]));
  const n = rows.length;
  for (let i = 0; i < n; i++) {
    for (let below = i + 1; below < n; below++) {
      const factor = rows[below][i] / rows[i][i];
      for (let j = i; factor !== 0 && j <= n; j++) rows[below][j] -= factor * rows[i][j];
    }
  }
  const x = new Float64Array(n);
  for (let i = n - 1; i >= 0; i--)
    x[i] = (rows[i][n] - x.reduce((sum, value, j) => sum + rows[i][j] * value, 0)) / rows[i][i];
  return x;
}

export const multiply = (A, x) => Float64Array.from(A, (row) => row.reduce((sum, value, j) => sum + value * x[j], 0));

/** The whole grid's values from those of the unknowns, with zero means in the singular regions. */
export function expand({ unknowns, volumes, singular, held }, x) {
  const solution = held.slice();
  for (const { index, row } of unknowns) solution[index] = x[row];
  for (const rows of singular) {
    const mean = meanOver(rows, volumes, x);
    for (const row of rows) solution[unknowns[row].index] -= mean;
  }
  return solution;
}

export function denseSolve(system) {
  // Tying one point of a singular region to 0 leaves the solution of a consistent system as it is.
  const A = system.A.map((row) => row.slice());
  for (const [row] of system.singular) A[row][row] = 2 * A[row][row] || 1;
  return expand(system, eliminate(A, system.b));
}
