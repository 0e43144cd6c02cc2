// jax-js, the comparison for transforms and spectral solves. It asks the browser for the adapter that we run on.
import { blockUntilReady, defaultDevice, getWebGPUDevice, init, type numpy } from '@jax-js/jax';
import type { Bench } from './harness.js';

export async function startJax(): Promise<void> {
  if (!(await init('webgpu')).includes('webgpu')) throw new Error('jax-js found no WebGPU adapter.');
  defaultDevice('webgpu');
}

/** Times `compute` with its results left on the device, and then reads them. */
export async function timeJax(bench: Bench, compute: () => numpy.Array[]) {
  const { ms } = await bench.time(async () => {
    const results = await blockUntilReady(compute());
    await getWebGPUDevice().queue.onSubmittedWorkDone();
    for (const result of results) result.dispose();
  }, 3);
  return { ms, results: await Promise.all(compute().map((result) => result.data())) };
}
