// Calls on the public interface alone that between them launch every kernel. Each gives a record of all that it shows.
const SIDES = { xMin: { type: 'robin', alpha: 2, value: 1 }, yMin: { type: 'neumann', value: (x) => x } };
const PLAIN = { grid: { size: [33, 29] }, boundary: { type: 'dirichlet', value: (x, y) => x * y } };
const HARD = {
  grid: { size: [40, 31], centering: 'cell' },
  boundary: SIDES,
  coefficient: (x) => 1 + x,
  fixed: { where: (x, y) => x > 0.8 && y > 0.8, value: 1 },
  solid: (x, y) => Math.abs(Math.hypot(x - 0.4, y - 0.4) - 0.2) < 0.05,
};
const TORUS = { grid: { size: [12, 41, 6] }, boundary: { type: 'periodic' } };

const GRIDS = [
  [PLAIN, {}],
  [PLAIN, { precision: 'df64', multigrid: { cycle: 'full' } }],
  [PLAIN, { multigrid: { cycle: 'W', smoother: 'jacobi' } }],
  [PLAIN, { method: 'ssor' }],
  [PLAIN, { method: 'cg', preconditioner: 'chebyshev' }],
  [PLAIN, { method: 'cg', preconditioner: 'multigrid', precision: 'df64' }],
  [PLAIN, { method: 'buneman' }],
  [{ grid: { size: [12, 9, 10] } }, {}],
  [{ grid: { size: [401, 360] } }, {}],
  [HARD, {}],
  [HARD, { method: 'sor' }],
  [HARD, { method: 'cg', preconditioner: 'amg' }],
  [HARD, { method: 'cg', preconditioner: 'fft' }],
  [{ grid: { size: [14, 13, 12] }, coefficient: (x) => 1 + x }, {}],
  [TORUS, {}],
  [
    { grid: { size: [21, 19] }, shapes: [{ distance: (x, y) => x * x + y * y - 0.3, condition: { type: 'neumann' } }] },
    {},
  ],
  [{ grid: { size: [17, 9] }, boundary: { type: 'open' } }, {}],
  [{ grid: { size: [500] } }, {}],
];

const SPARSE = [
  { method: 'cg', preconditioner: 'mic' },
  { method: 'bicg', preconditioner: 'ilu' },
  { method: 'bicgstab', preconditioner: 'jacobi' },
  { method: 'gmres', restart: 5 },
  { method: 'minres', preconditioner: 'spai' },
  { method: 'lsqr' },
  { method: 'sor' },
  { method: 'direct' },
];

const wave = (length) => Array.from({ length }, (_, i) => Math.sin(i * i));

/** A symmetric matrix with one long row, and a diagonal that spans five decades. */
function arrow(size) {
  const lines = ['%%MatrixMarket matrix coordinate real symmetric', `${size} ${size} ${2 * size - 1}`, '1 1 1e5'];
  for (let row = 2; row <= size; row++) lines.push(`${row} 1 -1`, `${row} ${row} ${2 + (row % 7)}`);
  return lines.join('\n');
}

export async function tour(library, backend) {
  const context = await library.createContext({ backend });
  const seen = [];
  const attempt = async (action) => {
    try {
      seen.push(await action());
    } catch ({ name, code, message }) {
      seen.push({ refused: { name, code, message } });
    }
  };
  const solve = async (creating, rhs, more) => {
    const solver = await creating;
    seen.push(await solver.solve(rhs, { maxIterations: 12, verify: true }));
    await more?.(solver);
    solver.destroy();
  };

  for (const [problem, options] of GRIDS) {
    await solve(library.createPoissonSolver(context, problem, options), (x, y) => x - y * y);
  }
  await solve(library.createPoissonSolver(context, HARD), 1, async (solver) => {
    await solver.update({ coefficient: 2 });
    await solver.solve(1, { rtol: 1e-3, initial: 1, onProgress: (progress) => seen.push(progress) });
    await attempt(() => solver.solve([1, 2]));
    await attempt(() => solver.solve(1, { tolerance: 1 }));
    const rhs = context.device?.createBuffer({ size: 4 * 40 * 31, usage: 128 });
    if (rhs) seen.push(await solver.solve(rhs, { verify: true }));
  });

  for (const creating of [
    () => library.createHeatStepper(context, PLAIN, { dt: 0.01, scheme: 'adi', initial: 1 }),
    () => library.createWaveStepper(context, PLAIN, { dt: 0.1 }),
  ]) {
    const stepper = await creating();
    seen.push(await stepper.advance(2, { source: 1 }));
    stepper.destroy();
  }

  if (context.device) {
    const { device } = context;
    const zeros = device.createBuffer({ size: 4 * 70 * 45, usage: 128 });
    const again = (solver) => {
      const encoder = device.createCommandEncoder();
      solver.encodeUpdate(encoder);
      device.queue.submit([encoder.finish()]);
      return solver
        .solve(1, { output: device.createBuffer({ size: zeros.size, usage: 128 }) })
        .then((result) => seen.push(result));
    };
    const grid = { ...HARD.grid, size: [70, 45] };
    await solve(library.createPoissonSolver(context, { ...HARD, grid, reaction: zeros }), 1, again);
    const stepper = await library.createHeatStepper(
      context,
      { ...HARD, solid: zeros },
      { dt: 1e-5, scheme: 'explicit' },
    );
    seen.push(await stepper.advance(1));
    stepper.destroy();
    await solve(library.createPoissonSolver(context, { ...PLAIN, boundary: { type: 'dirichlet', value: zeros } }), 1);
  }

  const grid = { size: [17, 20] };
  const rigidity = { youngsModulus: 7e10, poissonRatio: 0.3, thickness: 0.01 };
  const load = library.pointLoads(grid, [{ x: 0.3, y: 0.6, force: 10 }]);
  await solve(library.createPlateSolver(context, { grid, edges: 'clamped', rigidity }), load, async (plate) =>
    seen.push(await plate.moments(load)),
  );
  const supports = [
    { x: 0.83, y: 0.41 },
    { x: 0.2, y: 0.3, stiffness: 1e6 },
  ];
  const slab = { grid, edges: { xMin: 'free', xMax: 'free', yMin: 'free', yMax: 'guided' }, rigidity, supports };
  await solve(library.createPlateSolver(context, slab), load, async (plate) =>
    seen.push(await plate.shears(load), await plate.reactions(load, 1)),
  );

  const mesh = { points: [0, 0, 1, 0, 1, 1, 0, 1], triangles: [0, 1, 2, 0, 2, 3] };
  await solve(
    library.createMeshSolver(context, { mesh, order: 2 }),
    (x) => x,
    async (solver) => {
      if (!context.device) return;
      const [rhs, solution] = [0, 1].map(() => context.device.createBuffer({ size: 4 * 9, usage: 128 }));
      await solver.solve((x) => x, { output: rhs });
      const encoder = context.device.createCommandEncoder();
      solver.encode(encoder, { rhs, solution });
      context.device.queue.submit([encoder.finish()]);
      seen.push(await solver.gradient(solution));
    },
  );

  const assembled = library.assemble({ grid: { size: [150, 140] }, boundary: SIDES }, 1);
  const matrix = await library.readMatrixMarket(arrow(300));
  seen.push(assembled, library.writeMatrixMarket(matrix));
  await attempt(() => library.readMatrixMarket('%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1'));
  for (const options of SPARSE) await solve(library.createSparseSolver(context, matrix, options), wave(300));
  await solve(library.createSparseSolver(context, assembled.matrix, { method: 'ssor' }), assembled.rhs);

  for (const options of [
    { size: [41], kind: 'real' },
    { size: [16], kind: 'dct2' },
  ]) {
    const fft = await library.createFft(context, options);
    seen.push(await fft.inverse(await fft.forward(wave(options.size[0]))));
    fft.destroy();
  }

  const { dense } = library;
  const square = { rows: 33, columns: 33, values: wave(33 * 33) };
  const small = { rows: 2, columns: 2, values: [2, 1, 1, 3] };
  seen.push(await dense.multiply(context, square, square), await dense.solve(context, square, square));
  seen.push(await dense.leastSquares(context, small, small));
  for (const name of ['lu', 'cholesky', 'qr', 'eigh', 'eig', 'svd']) seen.push(await dense[name](context, small));
  seen.push(await library.findModes(context, PLAIN, { count: 2, density: (x) => 1 + x, maxIterations: 2 }));
  seen.push(await library.pageRank(context, await library.readMatrixMarket(arrow(9).replaceAll(' -1', ' 1'))));
  seen.push(context.stats());
  context.destroy();
  return JSON.stringify(seen);
}
