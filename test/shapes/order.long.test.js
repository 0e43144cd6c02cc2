import { describe, expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { BODIES, CONDITIONS, orderOf, roundBody } from './manufactured.js';

describe.each(Object.keys(BODIES))('the largest error round a %s is of second order', (body) => {
  const radii = BODIES[body];
  test.each(CONDITIONS.flatMap((type) => ['node', 'cell'].map((centering) => [type, centering])))(
    '%s, on a %s grid',
    async (type, centering) => {
      const steps = radii.length === 2 ? [32, 256] : [12, 48];
      const order = await orderOf(await cpuContext(), radii.length, centering, steps, roundBody(radii, type));
      expect(order).toBeGreaterThanOrEqual(1.8);
    },
  );
});
