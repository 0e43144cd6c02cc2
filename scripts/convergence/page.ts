// Runs every grid method on one problem, and draws the residuals.
import * as Plot from '@observablehq/plot';
import { createContext, createPoissonSolver, type PoissonOptions } from 'gridsolve';

const N = 65;
const RUNS: Record<string, PoissonOptions> = {
  Jacobi: { method: 'jacobi' },
  'Gauss-Seidel': { method: 'gauss-seidel' },
  SOR: { method: 'sor' },
  CG: { method: 'cg' },
  'CG + Chebyshev': { method: 'cg', preconditioner: 'chebyshev' },
  multigrid: { method: 'multigrid' },
  FFT: { method: 'fft' },
};
const RTOL = 1e-8;

async function measure() {
  const context = await createContext({ backend: 'webgpu' });
  const rhs = Float64Array.from({ length: N * N }, (_, i) => (Math.sin(i * i) * 1e4) % 1);
  const points = [];
  for (const [name, options] of Object.entries(RUNS)) {
    const solver = await createPoissonSolver(context, { grid: { size: [N, N] } }, { ...options, precision: 'df64' });
    const { residuals, iterations } = await solver.solve(rhs, { rtol: RTOL });
    const label = `${name}, ${iterations.toLocaleString('en')}`;
    for (let i = 0; ; i = Math.min(iterations, Math.floor(i * 1.05) + 1)) {
      points.push({ label, iteration: i, residual: residuals[i] / residuals[0] });
      if (i === iterations) break;
    }
  }
  context.destroy();
  return points;
}

export async function drawConvergence(): Promise<string> {
  const points = await measure();
  const labels = [...new Set(points.map(({ label }) => label))];
  const svg = Plot.plot({
    width: 760,
    height: 380,
    marginLeft: 56,
    marginTop: 30,
    marginBottom: 44,
    marginRight: 180,
    style: { background: 'white', color: '#222', fontSize: '13px' },
    x: { type: 'symlog', label: 'iteration', ticks: [0, 1, 10, 100, 1000, 10000], tickFormat: ',', grid: true },
    y: { type: 'log', domain: [RTOL, 10], label: '‖r‖ / ‖b‖', ticks: 5, tickFormat: '.0e', grid: true },
    color: { domain: labels },
    marks: [
      Plot.line(points, { x: 'iteration', y: 'residual', stroke: 'label', strokeWidth: 2, clip: true }),
      Plot.text(['iterations to 1e-8'], { frameAnchor: 'top-right', dx: 16, textAnchor: 'start' }),
      ...labels.map((label, row) =>
        Plot.text([label], {
          frameAnchor: 'top-right',
          dx: 16,
          dy: 24 + 22 * row,
          textAnchor: 'start',
          fill: () => label,
          fontWeight: 600,
        }),
      ),
    ],
  });
  return new XMLSerializer().serializeToString(svg);
}
