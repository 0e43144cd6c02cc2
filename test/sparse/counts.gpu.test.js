import { gpuContext } from '../support/contexts.js';
import { ROW_ORDER, testPublishedCounts } from './published-counts.js';

// The counts in the thousands take the same kernels, and are left to the CPU.
testPublishedCounts(
  gpuContext,
  'df64',
  ROW_ORDER.filter(({ count }) => count < 1000),
);
