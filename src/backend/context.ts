import { emptyStats, type Backend, type Stats } from './backend.js';
import { CpuBackend } from './cpu/cpu-backend.js';
import { chooseDf64 } from './gpu/df64-check.js';
import { GpuBackend } from './gpu/gpu-backend.js';
import type { Df64Variant } from './gpu/prelude.js';
import { describeAdapter, requestDevice, type AdapterDescription } from './gpu/request-device.js';
import { TUNINGS, type Tuning } from './tuning.js';
import { checkChoice, checkOptions, show } from '../base/checks.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError, invalidInput, unsupported } from '../base/errors.js';
import { Lifetime } from '../base/lifetime.js';
import type { Precision } from '../base/precision.js';

export interface ContextOptions {
  /**
   * `'auto'` (the default) takes WebGPU on a hardware adapter and otherwise the CPU, which beats a software adapter.
   * `'webgpu'` takes any adapter, and is what `encode` and `GPUBuffer` arguments need.
   */
  backend?: 'auto' | 'webgpu' | 'cpu';
  /** Your own device, used within its limits and never destroyed. Implies `'webgpu'`. */
  device?: GPUDevice;
  /** The object to ask in place of `navigator.gpu`, such as that of Node's `webgpu` package. */
  gpu?: GPU;
}

/** Where solvers and transforms run. They share its device and its compiled pipelines. */
export interface Context extends Disposable {
  readonly backend: 'webgpu' | 'cpu';
  /** Undefined on the CPU. */
  readonly device: GPUDevice | undefined;
  /** Undefined on the CPU. */
  readonly adapter: AdapterDescription | undefined;
  stats(): Stats;
  /** Frees every solver and transform of this context, and the device if the context requested it. */
  destroy(): void;
}

/** For tests: choices that the context otherwise makes by itself. */
export interface Overrides {
  tuning?: Tuning;
  df64Variants?: Df64Variant[];
}

const internals = new WeakMap<Context, { pick(precision: Precision): Backend; checkDf64(): Promise<void> }>();

/**
 * Finds a device, or settles for the CPU.
 *
 * @example
 * const context = await createContext({ backend: 'webgpu' });
 */
export function createContext(options?: ContextOptions): Promise<Context> {
  return openContext(options);
}

export async function openContext(options: ContextOptions = {}, overrides: Overrides = {}): Promise<Context> {
  const choice = checkContextOptions(options);
  const found = await findDevice(choice, options);
  const lifetime = new Lifetime();
  const stats = emptyStats();
  const cpu = new CpuBackend(lifetime, stats);
  const tuning = overrides.tuning ?? TUNINGS[found?.description.software ? 'software' : 'hardware'];
  const gpu = found && new GpuBackend(found.device, tuning, lifetime, stats);
  let df64Chosen: Promise<void> | undefined;

  const context: Context = disposable({
    backend: gpu ? ('webgpu' as const) : ('cpu' as const),
    device: found?.device,
    adapter: found?.description,
    stats: () => ({ ...stats }),
    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The context was destroyed. Create a new one.'));
      if (!options.device) found?.device.destroy();
    },
  });
  internals.set(context, {
    pick(precision) {
      lifetime.check();
      if (!gpu || (precision === 'f64' && choice === 'auto')) return cpu;
      if (precision === 'f64') throw unsupported("WebGPU has no f64. Use precision 'df64', or backend 'cpu'.");
      gpu.lifetime.check();
      return gpu;
    },
    checkDf64: async () =>
      (df64Chosen ??=
        gpu &&
        chooseDf64(gpu, overrides.df64Variants).catch((error) => {
          df64Chosen = undefined;
          throw error;
        })),
  });
  return context;
}

function checkContextOptions(options: ContextOptions) {
  checkOptions('createContext', options, ['backend', 'device', 'gpu']);
  const { backend = 'auto', device, gpu } = options;
  checkChoice('backend', backend, ['auto', 'webgpu', 'cpu']);
  if (gpu !== undefined && typeof gpu?.requestAdapter !== 'function') {
    throw invalidInput(`gpu must be like navigator.gpu, but is ${show(gpu)}.`);
  }
  if (device === undefined) return backend;
  if (typeof device?.createBuffer !== 'function') {
    throw invalidInput(`device must be a GPUDevice, but is ${show(device)}.`);
  }
  if (backend === 'cpu') throw invalidInput("A device was given with backend 'cpu'. Leave one out.");
  return 'webgpu';
}

async function findDevice(choice: string, { device, gpu }: ContextOptions) {
  if (device) return { device, description: describeAdapter(device.adapterInfo) };
  if (choice === 'cpu') return undefined;
  const request = requestDevice(gpu ?? globalThis.navigator?.gpu, choice === 'auto');
  return choice === 'auto' ? request.catch(() => undefined) : request;
}

/** The backend on which `context` runs this precision, at once: enough to ask for its limits. */
export function uncheckedBackendFor(context: Context, precision: Precision): Backend {
  const backend = internals.get(context)?.pick(precision);
  if (backend) return backend;
  throw invalidInput(`context must be the result of createContext(), but is ${show(context)}.`);
}

/** The same, with df64 checked on the device. */
export async function backendFor(context: Context, precision: Precision): Promise<Backend> {
  const backend = uncheckedBackendFor(context, precision);
  if (precision === 'df64') await internals.get(context)!.checkDf64();
  return backend;
}
