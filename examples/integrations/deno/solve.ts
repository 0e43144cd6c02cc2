// deno run --unstable-webgpu solve.ts
import { createContext, createPoissonSolver } from 'gridsolve';

const n = 129;
using context = await createContext({ backend: 'webgpu' });
using solver = await createPoissonSolver(context, { grid: { size: [n, n] } });
const { solution } = await solver.solve(1);
console.log(`${context.backend}: u = ${solution[(n * n - 1) / 2]} at the centre`);
