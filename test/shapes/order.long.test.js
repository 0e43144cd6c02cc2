import { describe, expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { BODIES, chargedBody, errorOn, orderOf, positionsOf, roundBody } from './manufactured.js';

describe.each(Object.keys(BODIES))('round a %s', (body) => {
  const radii = BODIES[body];
  const steps = radii.length === 2 ? [32, 64, 128, 256] : [16, 24, 32, 48];

  test.each(
    ['dirichlet', 'neumann', 'robin'].flatMap((type) => ['node', 'cell'].map((centering) => [type, centering])),
  )('the largest error is of second order: %s, on a %s grid', async (type, centering) => {
    const order = await orderOf(await cpuContext(), radii.length, centering, steps, roundBody(radii, type));
    expect(order).toBeGreaterThanOrEqual(1.8);
  });

  // At a conductor, the error depends on the cuts, and comes nearer to its bound as a finer grid makes more of them.
  async function expectBelow(constant, known, centering) {
    for (const n of steps) {
      const size = radii.map(() => n + Number(centering === 'node'));
      const { error } = await errorOn(await cpuContext(), { size, centering }, known, undefined, { rtol: 1e-10 });
      expect(error).toBeLessThan(constant / n ** 2);
    }
  }

  test('a charged floating body errs by less than |∂²u/∂n²|·h²/8', () => {
    const [a, b] = radii;
    return expectBelow((radii.length === 2 ? a / b ** 3 : 2 / a ** 3) / 8, chargedBody(radii), 'node');
  });

  test('a source at a floating surface errs by less than |f|·h²/2', () => {
    const known = roundBody(radii, 'floating');
    const peak = Math.max(...positionsOf({ size: radii.map(() => 9) }).map((p) => Math.abs(known.rhs(...p))));
    return expectBelow(peak / 2, known, 'cell');
  });
});
