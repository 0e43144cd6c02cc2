// The two shapes of the multigrid kernels side by side, and what `tuning: 'measure'` takes to choose.
import { createContext } from 'gridsolve';
import { compareShapes, SHAPES, type ShapeSizes, type Timer } from '../../examples/study/shapes.js';
import type { Suite } from '../harness.js';

const suite: Suite = async (bench) => {
  const start = performance.now();
  const measured = await createContext({ device: bench.device, tuning: 'measure' });
  const kept = [...new Set(Object.values(measured.shapes!))].join(' and ');
  const value = (performance.now() - start) / 1000;
  bench.report({ name: `tuning: 'measure', which keeps ${kept}`, value, unit: 's', atMost: 1.5 });
  measured.destroy();

  const time: Timer = async (record) => (await bench.timeEncoded(record, 3)).ms;
  // A software adapter takes seconds over one tiled cycle of a large grid.
  const sizes: ShapeSizes = bench.context.adapter!.software ? [257, 33] : [2049, 129];
  for await (const row of compareShapes(bench.device, bench.smoke ? [33, 9] : sizes, time)) {
    for (const shape of SHAPES) {
      const { share, ...timing } = row[shape];
      const unit = `% of ${row.bandwidth.toPrecision(2)} GB/s`;
      bench.report({ name: `${row.name}, ${shape}`, value: 100 * share, unit, ...timing });
    }
  }
};

export default suite;
