// Matrices to try without a file, each generated when it is chosen.
import { assemble, type CsrMatrix } from 'gridsolve';

type Entry = [column: number, value: number];

interface Sample {
  label: string;
  generate(this: void): CsrMatrix;
  /** A right-hand side that belongs to the matrix. */
  rhs?(this: void): Float64Array;
}

function fromRows(rows: number, entriesOf: (row: number) => Entry[], columns = rows): CsrMatrix {
  const rowOffsets = new Uint32Array(rows + 1);
  const entries: Entry[] = [];
  for (let row = 0; row < rows; row++) {
    rowOffsets[row + 1] = entries.push(...entriesOf(row).sort(([a], [b]) => a - b));
  }
  const columnIndices = Uint32Array.from(entries, ([column]) => column);
  return { rows, columns, rowOffsets, columnIndices, values: Float64Array.from(entries, ([, value]) => value) };
}

/** Heat in a ring, half of which conducts a hundred times better. */
function ring(): CsrMatrix {
  const radius = (x: number, y: number) => Math.hypot(x - 0.5, y - 0.5);
  const fixed = { where: (x: number, y: number) => radius(x, y) > 0.49 || radius(x, y) < 0.2 };
  return assemble({ grid: { size: [33, 33] }, fixed, coefficient: (x, y) => (y > 0.3 + 0.4 * x ? 100 : 1) }, 0).matrix;
}

/** −∇²u + v·∇u on n × n points, upwinded, where v is a whirl round the centre. */
function whirl(n: number, speed: number): CsrMatrix {
  const h = 1 / (n + 1);
  return fromRows(n * n, (row) => {
    const [i, j] = [row % n, Math.floor(row / n)];
    const [vx, vy] = [speed * (0.5 - (j + 1) * h), speed * ((i + 1) * h - 0.5)];
    const neighbours = [
      { inside: i > 0, column: row - 1, inflow: vx },
      { inside: i < n - 1, column: row + 1, inflow: -vx },
      { inside: j > 0, column: row - n, inflow: vy },
      { inside: j < n - 1, column: row + n, inflow: -vy },
    ].map((neighbour) => ({ ...neighbour, weight: 1 + h * Math.max(neighbour.inflow, 0) }));
    const diagonal = neighbours.reduce((sum, { weight }) => sum + weight, 0);
    return [
      [row, diagonal],
      ...neighbours.filter(({ inside }) => inside).map(({ column, weight }): Entry => [column, -weight]),
    ];
  });
}

/** A chain of resistors with long-range links, node i to node 3i mod n, and every 50th node grounded. */
function network(n: number): CsrMatrix {
  const rows = Array.from({ length: n }, (_, row) => new Map([[row, row % 50 === 0 ? 1 : 0]]));
  const add = (row: number, column: number, value: number) =>
    rows[row].set(column, (rows[row].get(column) ?? 0) + value);
  function link(a: number, b: number, conductance: number) {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      add(from, from, conductance);
      add(from, to, -conductance);
    }
  }
  for (let node = 1; node < n; node++) {
    link(node - 1, node, 10);
    link(node, (3 * node) % n, 10 ** Math.sin((12 * node) / n));
  }
  return fromRows(n, (row) => [...rows[row]]);
}

/** −∇²u − k²u on n × n points. Each mode of the drum that is lower than k gives a negative eigenvalue. */
function drum(n: number, k: number): CsrMatrix {
  return fromRows(n * n, (row) => {
    const [i, j] = [row % n, Math.floor(row / n)];
    const neighbours = [i > 0 && row - 1, i < n - 1 && row + 1, j > 0 && row - n, j < n - 1 && row + n];
    const links = neighbours.filter((column) => column !== false).map((column): Entry => [column, -1]);
    return [[row, 4 - (k / (n + 1)) ** 2], ...links];
  });
}

const READINGS = 200;
const timeOf = (reading: number) => (reading + 0.5) / READINGS;

/** A row holds the uniform cubic B-splines at the time of one reading, so x is the control points of a curve. */
function splineFit(controlPoints: number): CsrMatrix {
  const basisAt = (row: number) => {
    const position = timeOf(row) * (controlPoints - 3);
    const [first, t] = [Math.floor(position), position % 1];
    const inner = (s: number) => 4 - 6 * s ** 2 + 3 * s ** 3;
    return [(1 - t) ** 3, inner(t), inner(1 - t), t ** 3].map((weight, i): Entry => [first + i, weight / 6]);
  };
  return fromRows(READINGS, basisAt, controlPoints);
}

/** A dying oscillation, with noise that is the same on every visit. */
const noisyReadings = () =>
  Float64Array.from({ length: READINGS }, (_, row) => {
    const t = timeOf(row);
    return Math.exp(-2 * t) * Math.cos(25 * t) + 0.02 * Math.sin(row * row);
  });

export const SAMPLES: Record<string, Sample> = {
  ring: { label: 'Two-material ring', generate: ring },
  square: { label: 'Poisson, 2D', generate: () => assemble({ grid: { size: [66, 66] } }, 0).matrix },
  cube: { label: 'Poisson, 3D', generate: () => assemble({ grid: { size: [14, 14, 14] } }, 0).matrix },
  whirl: { label: 'Convection (nonsymmetric)', generate: () => whirl(24, 200) },
  network: { label: 'Resistor network', generate: () => network(1000) },
  drum: { label: 'Driven drum (indefinite)', generate: () => drum(24, 15) },
  fit: { label: 'Curve fit (least squares)', generate: () => splineFit(50), rhs: noisyReadings },
};
