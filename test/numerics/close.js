import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance) {
  const [values, truths] = [[actual].flat(), [expected].flat()];
  expect(values).toHaveLength(truths.length);
  truths.forEach((truth, i) =>
    expect(Math.abs(values[i] - truth), `${values[i]} beside ${truth}`).toBeLessThanOrEqual(tolerance),
  );
}
