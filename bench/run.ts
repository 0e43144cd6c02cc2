// The page side of `npm run bench`.
import { createBench } from './create-bench.js';
import type { Row, Suite } from './harness.js';

const suites = import.meta.glob<Suite>('./suites/*.ts', { import: 'default', eager: true });

export async function runSuite(name: string, smoke: boolean) {
  const rows: Row[] = [];
  const bench = await createBench(smoke, (row) => rows.push(row));
  try {
    await suites[`./suites/${name}.ts`](bench);
    return { adapter: bench.context.adapter, rows };
  } finally {
    bench.close();
  }
}
