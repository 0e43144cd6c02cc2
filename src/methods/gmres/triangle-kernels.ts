// GMRES's small least-squares problem, which stays on the device. The triangle is stored by columns.
import backSubstituteShader from '../../../shaders/methods/gmres/back-substitute.wgsl';
import collectShader from '../../../shaders/methods/gmres/collect.wgsl';
import rotateShader from '../../../shaders/methods/gmres/rotate.wgsl';
import { arithmetics, type Arithmetic } from '../../backend/cpu/arithmetic.js';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import { HALT, STATE } from '../../stopping/state.js';
import { hasStarted } from '../../stopping/state.js';

// The members of Entry in shaders/methods/gmres/entry.wgsl.
const COS = 0;
const SIN = 1;
const RHS = 2;
const APPLIED = 3;
export const ENTRY = 4;

export const STAGE = { firstCycle: 0, nextCycle: 1, column: 2 };

export const collectKernel = defineKernel({
  shader: collectShader,
  cpu:
    (precision) =>
    (
      { columns: [j], partials, weights, triangle }: Buffers<'columns' | 'partials' | 'weights' | 'triangle'>,
      { restart, again }: { count: number; restart: number; again: boolean },
    ) => {
      for (let k = 0, at = j * restart; k <= j; k++, at++) {
        weights[k] = -partials[k];
        triangle[at] = arithmetics[precision].add(again ? triangle[at] : 0, partials[k]);
      }
    },
});

type RotateBuffers = Buffers<
  'partials' | 'columns' | 'inverseNorm' | 'triangle' | 'entries' | 'direction' | 'squares' | 'state'
>;
type RotateParams = { count: number; restart: number; stage: number; roundoff: number };

function root({ precision, add, div }: Arithmetic, square: number): number {
  if (precision === 'f64') return Math.sqrt(square);
  const guess = Math.fround(Math.sqrt(square));
  return square > 1e-36 ? add(guess, div(square, guess)) / 2 : 0;
}

function addColumn(real: Arithmetic, buffers: RotateBuffers, { restart, roundoff }: RotateParams, norm: number): void {
  const { add, sub, mul, div } = real;
  const { columns, entries, direction, squares, state } = buffers;
  const j = columns[0];
  const column = buffers.triangle.subarray(j * restart);
  let top = column[0];
  let size = Math.max(Math.abs(top), norm);
  for (let k = 0; k < j; k++) {
    const [cos, sin, below] = [entries[ENTRY * k + COS], entries[ENTRY * k + SIN], column[k + 1]];
    size = Math.max(size, Math.abs(below));
    column[k] = add(mul(cos, top), mul(sin, below));
    top = sub(mul(cos, below), mul(sin, top));
  }
  const noise = roundoff * size;
  const bottom = norm > noise ? norm : 0;
  const rhs = entries[ENTRY * j + RHS];
  let radius = root(real, add(mul(top, top), mul(bottom, bottom)));
  if (radius <= 4 * noise) {
    if (rhs !== 0) return void (state[STATE.halted] = HALT.breakdown);
    radius = 1;
  }
  const [cos, sin] = [top, bottom].map((side) => mul(side, div(1, radius)));
  column[j] = radius;
  entries.set([cos, sin, mul(cos, rhs), 0], ENTRY * j);
  entries[ENTRY * (j + 1) + RHS] = -mul(sin, rhs);
  for (let k = 0; k <= j; k++) direction[k] = -mul(sin, direction[k]);
  direction[j + 1] = cos;
  columns[0] = j + 1;
  squares[0] = (sin * rhs * state[STATE.normScale]) ** 2;
}

export const rotateKernel = defineKernel({
  shader: rotateShader,
  cpu: (precision) => (buffers: RotateBuffers, params: RotateParams) => {
    const real = arithmetics[precision];
    const { partials, columns, inverseNorm, entries, direction, state } = buffers;
    const norm = root(real, partials[0]);
    inverseNorm[0] = norm && real.div(1, norm);
    if (params.stage !== STAGE.column) {
      entries[RHS] = real.mul(norm, params.stage === STAGE.firstCycle ? 1 : entries[ENTRY * params.restart + RHS]);
      direction[0] = 1;
      columns[0] = 0;
    }
    if (!Number.isFinite(partials[0])) state[STATE.halted] = HALT.diverged;
    else if (params.stage === STAGE.column) addColumn(real, buffers, params, norm);
  },
});

export const backSubstituteKernel = defineKernel({
  shader: backSubstituteShader,
  cpu:
    (precision) =>
    (
      { columns, triangle, state, entries, weights }: Buffers<'columns' | 'triangle' | 'state' | 'entries' | 'weights'>,
      { restart }: { restart: number; MAX_RESTART: number },
    ) => {
      const { sub, mul, div } = arithmetics[precision];
      const rest = Array.from(
        { length: hasStarted(state[STATE.halted]) ? columns[0] : 0 },
        (_, k) => entries[ENTRY * k + RHS],
      );
      weights.fill(0);
      for (let j = rest.length - 1; j >= 0; j--) {
        const coefficient = div(rest[j], triangle[j * restart + j]);
        for (let k = 0; k < j; k++) rest[k] = sub(rest[k], mul(triangle[j * restart + k], coefficient));
        weights[j] = sub(coefficient, entries[ENTRY * j + APPLIED]);
        entries[ENTRY * j + APPLIED] = coefficient;
      }
    },
});
