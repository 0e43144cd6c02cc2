// @ts-check
// The part of `npm start` that runs in Chrome.
import { GridsolveError } from 'gridsolve';
import { solveGrid } from './solve-grid.js';
import { solveMatrix } from './solve-matrix.js';

/** @param {import('./measure.js').Job} job @param {import('./measure.js').ShowProgress} show @param {File[]} files */
export async function runJob(job, show, files) {
  try {
    return { outcome: await (job.matrix ? solveMatrix(job, show, files) : solveGrid(job, show)) };
  } catch (error) {
    if (error instanceof GridsolveError) return { refusal: error.message };
    throw error;
  }
}

/** @typedef {NonNullable<Awaited<ReturnType<typeof runJob>>['outcome']>} Outcome */
