// Plates and measures that the tests of general plates share.
import { createPlateSolver } from '../../src/index.js';
import { owned } from '../support/contexts.js';

const KINDS = { C: 'clamped', S: 'simply-supported', F: 'free', G: 'guided' };

/** Edges from their initials, in the order xMin, xMax, yMin, yMax. */
export const edges = ([xMin, xMax, yMin, yMax]) => ({
  xMin: KINDS[xMin],
  xMax: KINDS[xMax],
  yMin: KINDS[yMin],
  yMax: KINDS[yMax],
});

export const square = (n) => ({ size: [n, n] });

/** A material with D = thickness³. */
export const material = (poissonRatio, thickness = 1) => ({
  youngsModulus: 12 * (1 - poissonRatio ** 2),
  poissonRatio,
  thickness,
});

export const plateOn = (context, problem, precision) =>
  owned(createPlateSolver(context, { rigidity: 1, ...problem }, { precision }));

export const deviation = (actual, expected) => Math.abs(actual / expected - 1);

/** A slab that stands on its columns alone: two in one cell, a soft and a stiff spring, a hole, and a varying thickness. */
export const SLAB = {
  grid: { size: [23, 18], spacing: [0.1, 0.125] },
  edges: 'free',
  rigidity: material(0.25, (x, y) => 1 + x / 4 + y / 8),
  cutout: (x, y) => x > 0.85 && x < 1.35 && y > 0.7 && y < 1.3,
  supports: [
    { x: 0.23, y: 0.31 },
    { x: 0.27, y: 0.35 },
    { x: 2.2, y: 0.25 },
    { x: 0.41, y: 1.9, stiffness: 30 },
    { x: 1.77, y: 1.83, stiffness: 1e9 },
  ],
};

/** One with every kind of edge, walls, and a column that leans on a held edge. */
export const FLOOR = {
  grid: SLAB.grid,
  edges: edges('GSCF'),
  rigidity: 3,
  clamped: (x, y) => Math.abs(x - 1) < 0.01 && y > 1.4,
  pinned: (x, y) => Math.abs(y - 1) < 0.01 && x < 0.45,
  supports: [{ x: 2.17, y: 1.52 }],
};
