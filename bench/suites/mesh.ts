// What ten times the triangles cost, in the assembly alone and from the mesh to the solution.
import { assemble, createMeshSolver, type MeshProblem } from 'gridsolve';
import type { Suite } from '../harness.js';
import { squareMesh } from '../../test/mesh/meshes.js';

/** A mesher's numbers say little of where a point lies, so these are shuffled. */
function shuffledMesh(n: number) {
  const { points, triangles } = squareMesh(n, { jitter: 0.15 });
  const count = points.length / 2;
  // A prime that divides no count.
  const renumber = (point: number) => (point * 104729) % count;
  const moved = new Float64Array(points.length);
  for (let point = 0; point < count; point++) moved.set(points.subarray(2 * point, 2 * point + 2), 2 * renumber(point));
  return { points: moved, triangles: triangles.map(renumber) };
}

const suite: Suite = async (bench) => {
  const meshes = (bench.smoke ? [6, 19] : [100, 316]).map(shuffledMesh);
  for (const order of [1, 2] as const) {
    const runs = [];
    for (const mesh of meshes) {
      const problem: MeshProblem = { mesh, order, boundary: { type: 'dirichlet' } };
      let [iterations, error] = [0, 0];
      const assembly = await bench.time(() => assemble(problem, 1), 3);
      const whole = await bench.time(async () => {
        const solver = await createMeshSolver(bench.context, problem);
        ({ iterations, errorEstimate: error } = await solver.solve(1));
        solver.destroy();
      }, 1);
      runs.push({ assembly, whole, iterations, error });
    }
    const [small, large] = runs;
    const name = `mesh of order ${order}, ${meshes[1].triangles.length / 3} triangles`;
    const growth = { unit: '× a tenth of them', atMost: 13 };
    bench.report({
      name: `${name}, assembly`,
      ...large.assembly,
      value: large.assembly.ms / small.assembly.ms,
      ...growth,
    });
    const value = large.whole.ms / small.whole.ms;
    bench.report({ name: `${name}, set-up and solve`, ...large.whole, value, iterations: large.iterations, ...growth });
    bench.report({ name, value: large.error, unit: 'error estimate', atMost: 1e-5 });
  }
};

export default suite;
