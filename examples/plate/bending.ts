// The sheet under its loads. A new load is one `encode`, and a moved column one `update` that keeps the factor.
import { createPlateSolver, createPoissonSolver, pointLoads, type PlateSolver, type Solver } from 'gridsolve';
import type { Gpu } from '../common/session.js';
import { createExchange, type Exchange } from './exchange.js';
import { membraneForces, plateForces } from './forces.js';
import { rangeOf, type Picture } from './picture.js';
import { edgesOf, partsOf, QUANTITIES, quantityOf, spanOf } from './scene.js';
import { problemOf, type Sheet } from './sheet.js';
import { stiffness, uniformLoad } from './theory.js';

/** A real deflection is too small to see. The drawn depth grows with it towards DEEPEST, and is halfway at HALFWAY. */
const DEEPEST = 0.16;
const HALFWAY = 0.0003;
/** Beyond this many points a side, moments would show the rounding of f32. */
const FINEST_IN_F32 = 257;

/** A scene that the page itself cannot solve. */
export class Refusal extends Error {}

export function createBending({ context, device }: Gpu) {
  let ready: { sheet: Sheet; solver: Solver | PlateSolver; exchange: Exchange } | undefined;

  /** A sheet that is refused leaves the solver as it was. */
  async function prepare(sheet: Sheet): Promise<void> {
    if (ready?.sheet.bodyKey === sheet.bodyKey) {
      if (ready.sheet.key !== sheet.key) await (ready.solver as PlateSolver).update({ supports: sheet.supports });
      ready.sheet = sheet;
      return;
    }
    const problem = problemOf(sheet);
    const isPlate = 'edges' in problem;
    if (!isPlate && !edgesOf(sheet.scene).includes('held')) {
      throw new Refusal('A membrane needs one held edge to carry its load.');
    }
    const precision = isPlate && Math.max(...sheet.grid.size) > FINEST_IN_F32 ? 'df64' : 'f32';
    const solver = await (isPlate
      ? createPlateSolver(context, problem, { precision })
      : createPoissonSolver(context, problem, { method: 'fft' }));
    ready?.solver.destroy();
    ready?.exchange.destroy();
    ready = { sheet, solver, exchange: createExchange(device, sheet.cutout.length, precision) };
  }

  async function solve(): Promise<Picture> {
    const { sheet, solver, exchange } = ready!;
    const { scene, grid, cutout } = sheet;
    const loads = partsOf(scene, 'load').map(({ x, y, force }) => ({ x, y, force }));
    const [pressure, divisor] = [uniformLoad(scene), stiffness(scene)];
    const rhs = pointLoads(grid, loads, { cutout }).map((q) => (q + pressure) / divisor);
    // In f32 the first iteration is a direct solve, whose error no figure shows.
    const effort = exchange.precision === 'f32' ? { iterations: 1 } : {};
    const w = await exchange.run(rhs, (encoder, input, output) =>
      solver.encode(encoder, { rhs: input, solution: output, ...effort }),
    );

    const found = 'moments' in solver ? await plateForces(sheet, solver, w, rhs) : membraneForces(sheet, w, rhs);
    const fields = { deflection: w, ...found.fields };
    const quantity = QUANTITIES[quantityOf(scene)];
    const colours = fields[quantityOf(scene)]!;
    const { min, max, extreme } = rangeOf(sheet, colours);
    const range = quantity.map === 'diverging' ? { min: -Math.abs(extreme), max: Math.abs(extreme) } : { min, max };
    const relief = DEEPEST / (Math.abs(rangeOf(sheet, w).extreme) + HALFWAY * spanOf(scene));
    const scale = { ...quantity, ...range };
    return { kind: 'load', sheet, shape: w, relief, colours, scale, fields, forces: found.forces };
  }

  return { prepare, solve };
}
