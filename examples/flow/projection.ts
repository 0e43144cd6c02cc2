// The part of the page that uses gridsolve: a pressure solve, recorded between the page's own passes.
import { createPoissonSolver, type PoissonOptions } from 'gridsolve';
import { storageBuffer } from '../common/resources.js';
import type { Gpu } from '../common/session.js';
import { createSummary } from '../common/summary.js';
import type { Method } from './scene.js';
import type { Tunnel } from './tunnel.js';

const OPTIONS: Record<Method, PoissonOptions> = {
  multigrid: { method: 'cg', preconditioner: 'multigrid' },
  // A mask in a buffer might seal a region, so the default would be damped. This page's never does.
  jacobi: { method: 'jacobi', omega: 1 },
};

export type Projection = Awaited<ReturnType<typeof createProjection>>;

/** Takes the divergence out of the tunnel's advected velocity with one method, and measures what is left. */
export async function createProjection({ context, device }: Gpu, tunnel: Tunnel, method: Method) {
  const { grid, cells } = tunnel;
  const wall = { type: 'neumann' } as const;
  const solver = await createPoissonSolver(
    context,
    {
      grid,
      boundary: { xMin: wall, yMin: wall, yMax: wall, xMax: { type: 'dirichlet' } },
      solid: tunnel.closed,
    },
    OPTIONS[method],
  );
  const pressure = storageBuffer(device, `${method} pressure`, cells);
  const velocity = storageBuffer(device, `${method} velocity`, 2 * cells);
  const divergence = storageBuffer(device, `${method} divergence`, cells);
  const [uncover, project, measure, summary] = await Promise.all([
    tunnel.pass('uncover', [undefined, tunnel.lastClosed, pressure]),
    tunnel.pass('project', [tunnel.advected, pressure, velocity]),
    tunnel.pass('divergence', [velocity, divergence]),
    createSummary(device, divergence),
  ]);

  return {
    pressure,
    velocity,
    divergence,
    summary,
    /** Follows a mask that earlier passes of this encoder have written. */
    encodeNewMask(encoder: GPUCommandEncoder) {
      solver.encodeUpdate(encoder);
      uncover(encoder);
    },
    encode(encoder: GPUCommandEncoder, iterations: number, report?: GPUBuffer) {
      // `pressure` still holds the last frame's answer, which is the first guess.
      solver.encode(encoder, { rhs: tunnel.source, solution: pressure, iterations, report });
      project(encoder);
      measure(encoder);
    },
    destroy() {
      for (const owned of [solver, pressure, velocity, divergence, summary]) owned.destroy();
    },
  };
}
