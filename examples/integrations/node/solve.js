// npm install webgpu, then: node solve.js
import { createContext, createPoissonSolver } from 'gridsolve';
import { create } from 'webgpu';

// Node has no navigator.gpu. Without the `gpu` and `backend` options, the CPU path runs.
const context = await createContext({ backend: 'webgpu', gpu: create([]) });

const n = 129;
const solver = await createPoissonSolver(context, { grid: { size: [n, n] } });
const { solution } = await solver.solve(1);
console.log(`${context.backend}: u = ${solution[(n * n - 1) / 2]} at the centre`);

// The process can end once the device is gone.
context.destroy();
