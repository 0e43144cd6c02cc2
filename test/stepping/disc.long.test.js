import { createHeatStepper, createWaveStepper } from 'gridsolve';
import { expect, test } from 'vitest';
import { besselJ0 } from '../eigen/bessel.js';
import { ordersOf, positionsOf, worst } from '../quantities/measures.js';
import { cpuContext, owned } from '../support/contexts.js';

const { cos, exp, hypot } = Math;
const context = await cpuContext();
const radius = (x, y) => hypot(x - 0.51, y - 0.48);

// The first zeros of J₀, of J₁, and of z·J₁(z) − J₀(z).
test.each([
  [{ type: 'dirichlet' }, 2.404825558],
  [{ type: 'neumann' }, 3.83170597],
  [{ type: 'robin', alpha: 1 / 0.4 }, 1.255783712],
])('a disc’s mode decays and swings with second order, under %o', async (condition, zero) => {
  const omega = zero / 0.4;
  const initial = (x, y) => (radius(x, y) > 0.4 ? NaN : besselJ0(omega * radius(x, y)));
  const orders = await ordersOf([16, 48], async (n) => {
    const problem = {
      grid: { size: [n, n], centering: 'cell' },
      shapes: [{ distance: (x, y) => 0.4 - radius(x, y), condition }],
    };
    const errorOf = async (create, span, factor) => {
      const stepper = await owned(create(context, problem, { dt: (4 * span) / n, initial, precision: 'f64' }));
      const { solution, status } = await stepper.advance(n / 4);
      expect(status).toBe('converged');
      return worst(positionsOf(problem.grid).map((at, i) => solution[i] - factor * (initial(...at) || 0)));
    };
    return {
      heat: await errorOf(createHeatStepper, omega ** -2, exp(-1)),
      wave: await errorOf(createWaveStepper, 2 / omega, cos(2)),
    };
  });
  expect(orders.filter(([, order]) => !(order > 1.75))).toEqual([]);
});
