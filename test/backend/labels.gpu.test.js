import { createContext, createPoissonSolver } from 'gridsolve';
import { expect, onTestFinished, test } from 'vitest';
import { backendFor } from '../../src/backend/context.js';
import { owned } from '../support/contexts.js';

test('what a solver makes on a device is labelled, and its shaders keep their names and comments', async () => {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  onTestFinished(() => device.destroy());
  const made = { createBuffer: [], createShaderModule: [], createComputePipelineAsync: [] };
  for (const [method, list] of Object.entries(made)) {
    const create = device[method].bind(device);
    device[method] = (descriptor) => {
      // Deno ignores a label that is set later, so the object gets one that remembers.
      const object = Object.defineProperty(create(descriptor), 'label', { value: descriptor.label, writable: true });
      list.push({ descriptor, object });
      return object;
    };
  }
  const context = await owned(createContext({ device }));
  const solver = await createPoissonSolver(context, { grid: { size: [9, 9] } }, { method: 'cg' });
  await solver.solve(1);
  (await backendFor(context, 'f32')).openScope().upload('u32', [1, 2, 3], 'offsets');

  const buffers = made.createBuffer.map(({ object }) => object.label);
  expect(buffers.filter((label) => !/^gridsolve \w/.test(label))).toEqual([]);
  expect(buffers).toContain('gridsolve offsets (3 u32)');
  expect(buffers.join('\n')).toMatch(/^gridsolve \w+ of methods\/cg\/\w+ \(\d+ f32\)$/m);

  const modules = made.createShaderModule.map(({ descriptor }) => descriptor);
  const pipelines = made.createComputePipelineAsync.map(({ descriptor }) => descriptor.label);
  expect(pipelines.filter((label) => !/^[\w-]+(\/[\w-]+)+$/.test(label))).toEqual([]);
  expect(modules.map(({ label }) => label)).toEqual(pipelines);
  const { code } = modules.find(({ label }) => label === 'methods/cg/direction');
  expect(code).toContain('fn work(thread: u32) {\n');
  expect(code).toMatch(/^\/\/ \w/m);
});
