import { onTestFinished } from 'vitest';
import { openContext } from '../../src/backend/context.js';
import { forbidUncapturedErrors } from '../support/contexts.js';

/** Where compatibility mode promises less than core WebGPU, as far as compute shaders go. */
export const COMPATIBILITY = {
  maxComputeInvocationsPerWorkgroup: 128,
  maxComputeWorkgroupSizeX: 128,
  maxComputeWorkgroupSizeY: 128,
  maxUniformBufferBindingSize: 16384,
};

export function invocationsOf(code) {
  const sizes = /@workgroup_size\(([^)]*)\)/.exec(code)[1].split(',');
  const valueOf = (size) => parseInt(size) || parseInt(new RegExp(`const ${size.trim()}\\b[^=]*=(.*);`).exec(code)[1]);
  return sizes.reduce((product, size) => product * valueOf(size), 1);
}

/** Calls `before` with the arguments of each call of the method, and `after` with its result. */
function spy(object, method, before, after = (result) => result) {
  const original = object[method].bind(object);
  object[method] = (...args) => (before(...args), after(original(...args)));
}

/**
 * A context on a device of its own that has the default limits, or lower ones, and refuses what exceeds them. The watch
 * has the shaders, the bytes and dispatches of each submit, and the waits: a wait that begins while another is pending is
 * not counted again.
 */
export async function watchedDevice({ limits = {}, tuning } = {}) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  onTestFinished(() => device.destroy());
  forbidUncapturedErrors(device);
  const own = device.limits;
  Object.defineProperty(device, 'limits', { value: new Proxy({}, { get: (_, name) => limits[name] ?? own[name] }) });
  const context = await openContext({ device }, { tuning });
  const watch = { context, device, shaders: [], submits: [], buffers: 0, waits: 0, errorScopeWaits: 0 };
  const refuseBeyond = (limit, value) => {
    if (!(value <= device.limits[limit])) throw new Error(`${value} exceeds ${limit}`);
  };

  spy(device, 'createShaderModule', ({ code }) => {
    watch.shaders.push(code);
    refuseBeyond('maxComputeInvocationsPerWorkgroup', invocationsOf(code));
  });
  const layouts = new WeakMap();
  let entries;
  spy(
    device,
    'createBindGroupLayout',
    (descriptor) => ({ entries } = descriptor),
    (layout) => (layouts.set(layout, entries), layout),
  );
  spy(device, 'createBindGroup', ({ layout, entries }) => {
    for (const { binding, resource } of entries) {
      const uniform = layouts.get(layout)?.find((entry) => entry.binding === binding).buffer.type === 'uniform';
      if (uniform) refuseBeyond('maxUniformBufferBindingSize', resource.size);
    }
  });

  let before = context.stats();
  spy(device.queue, 'submit', () => {
    const now = context.stats();
    watch.submits.push({ bytes: now.bytesMoved - before.bytesMoved, dispatches: now.dispatches - before.dispatches });
    before = now;
  });

  const pending = { waits: 0, errorScopeWaits: 0 };
  const counting = (kind) => (promise) => {
    // Calls of one turn overlap, whatever their order, so they are counted at its end.
    if (pending.waits + pending.errorScopeWaits === 0) {
      queueMicrotask(() => watch[pending.waits ? 'waits' : 'errorScopeWaits']++);
    }
    pending[kind]++;
    // As in a browser, an answer takes a task. Deno answers an error scope at once.
    return promise.finally(() => new Promise((resolve) => setTimeout(resolve)).then(() => pending[kind]--));
  };
  spy(device, 'popErrorScope', () => {}, counting('errorScopeWaits'));
  spy(device.queue, 'onSubmittedWorkDone', () => {}, counting('waits'));
  spy(
    device,
    'createBuffer',
    () => watch.buffers++,
    (buffer) => (spy(buffer, 'mapAsync', () => {}, counting('waits')), buffer),
  );
  return watch;
}
