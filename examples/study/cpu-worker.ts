// The CPU's cases run here, so that the page stays responsive and its drawing is not in their times.
import { createContext } from 'gridsolve';
import { measure, type Effort, type Measurement } from './measure.js';
import type { Case } from './settings.js';

export type Reply = { measurement: Measurement } | { failure: string };

const context = createContext({ backend: 'cpu' });

addEventListener('message', async ({ data }: MessageEvent<{ subject: Case; effort: Effort }>) => {
  try {
    postMessage({ measurement: await measure(await context, data.subject, data.effort) } satisfies Reply);
  } catch (error) {
    postMessage({ failure: (error as Error).message } satisfies Reply);
  }
});
