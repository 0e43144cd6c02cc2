// @ts-check
import { createPoissonSolver } from 'gridsolve';
import { measureSolve, relativeError } from './measure.js';
import { modelProblem } from './model-problem.js';
import { drawSolution } from './picture.js';

/** @param {import('./measure.js').Job} job @param {import('./measure.js').ShowProgress} show */
export async function solveGrid(job, show) {
  const { size } = job;
  const spacing = 1 / (Math.max(...size) - 1);
  /** @type {ReturnType<typeof modelProblem> | undefined} */
  let model;
  const fields = () => (model ??= modelProblem(size, spacing));
  const { solution, measured } = await measureSolve(job, show, {
    create: (context, options) => createPoissonSolver(context, { grid: { size, spacing } }, options),
    rhs: () => fields().rhs,
    residualFloor: 0.01 / spacing ** 2,
  });
  return {
    ...measured,
    problem: `−∇²u = f on ${size.join(' × ')} points, u = 0 on the boundary; u is a cubic plus three sine modes`,
    errors: {
      'the exact solution': relativeError(solution, fields().exact),
      "the exact solution of the grid's equations": relativeError(solution, fields().exactOnGrid),
    },
    output: await drawSolution(solution, size),
  };
}
