// @ts-check
// The part of `npm start` that runs in Chrome.
import { createContext, GridsolveError } from 'gridsolve';
import { compileFormula } from '../../../src/cli/formula/compile.js';
import { measureSolve } from '../../../src/cli/solve/measure.js';
import { pack, unpack } from '../transfer.js';
import { modelProblem } from './model-problem.js';

/** @typedef {import('../../../src/cli/solve/task.js').Task} Task */

/**
 * The model's fields are worked out when they are first asked for: once the solver exists, which proves that they fit.
 * @param {Task & { problem: { grid: { size: number[], spacing: number } } }} task @returns {Task}
 */
function withModel(task) {
  /** @type {ReturnType<typeof modelProblem> | undefined} */
  let model;
  const fields = () => (model ??= modelProblem(task.problem.grid.size, task.problem.grid.spacing));
  return {
    ...task,
    get rhs() {
      return fields().rhs;
    },
    get truths() {
      return {
        'the exact solution': fields().exact,
        "the exact solution of the grid's equations": fields().exactOnGrid,
      };
    },
  };
}

/** @param {File} file a packed task @param {import('../../../src/cli/engine.js').Job['show']} show */
async function solve(file, show) {
  const { task, isModel } = unpack(new Uint8Array(await file.arrayBuffer()), compileFormula);
  try {
    const context = await createContext({ backend: task.solver.precision === 'f64' ? 'cpu' : 'webgpu' });
    return await measureSolve(context, isModel ? withModel(task) : task, show).finally(() => context.destroy());
  } catch (error) {
    if (error instanceof GridsolveError) return { refusal: error.message };
    throw error;
  }
}

/** The packed result. @param {Parameters<typeof solve>} args */
export const runTask = async (...args) => new Blob(pack(await solve(...args)));

/** A part of it in base 64, since only text can leave the page. @param {Blob} result @param {number} start @param {number} end */
export async function partOf(result, start, end) {
  const reader = new FileReader();
  reader.readAsDataURL(result.slice(start, end));
  await new Promise((resolve) => (reader.onload = resolve));
  return String(reader.result).split(',')[1];
}
