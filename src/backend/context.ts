import { emptyStats, type Backend, type Stats } from './backend.js';
import { CpuBackend } from './cpu/cpu-backend.js';
import { chooseDf64 } from './gpu/df64-check.js';
import { GpuBackend } from './gpu/gpu-backend.js';
import type { Df64Variant } from './gpu/prelude.js';
import { describeAdapter, requestDevice, type AdapterDescription } from './gpu/request-device.js';
import { allCycles, TUNINGS, type Multigrid, type KernelShape, type Tuning } from './tuning.js';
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
  /**
   * The shape of the multigrid kernels. `'auto'` (the default) takes `'tiled'` on hardware and `'marching'` on a software
   * adapter. `'measure'` times both on this device, for about a second, and keeps the faster.
   */
  tuning?: 'auto' | 'measure' | KernelShape;
}

/** Where solvers and transforms run. They share its device and its compiled pipelines. */
export interface Context extends Disposable {
  readonly backend: 'webgpu' | 'cpu';
  /** Undefined on the CPU. */
  readonly device: GPUDevice | undefined;
  /** Undefined on the CPU. */
  readonly adapter: AdapterDescription | undefined;
  /** The shape of each multigrid's kernels. Undefined on the CPU. */
  readonly shapes?: Readonly<Record<Multigrid, KernelShape>>;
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

/** Finds the tuning that suits a device. It stands on the multigrids, so it comes from a higher layer. */
export type Measure = (backend: GpuBackend) => Promise<Tuning>;

export async function openContext(
  options: ContextOptions = {},
  overrides: Overrides = {},
  measure?: Measure,
): Promise<Context> {
  const choice = checkContextOptions(options);
  const found = await findDevice(choice, options);
  const lifetime = new Lifetime();
  const stats = emptyStats();
  const cpu = new CpuBackend(lifetime, stats);
  const software = found?.description.software ?? false;
  const gpu = found && new GpuBackend(found.device, overrides.tuning ?? tuningFor(software, options), lifetime, stats);
  const destroy = () => {
    lifetime.end(new GridsolveError('destroyed', 'The context was destroyed. Create a new one.'));
    if (!options.device) found?.device.destroy();
  };
  try {
    if (gpu && measure && options.tuning === 'measure') gpu.tuning = await measure(gpu);
  } catch (error) {
    destroy();
    throw error;
  }
  let df64Chosen: Promise<void> | undefined;

  const context: Context = disposable({
    backend: gpu ? ('webgpu' as const) : ('cpu' as const),
    device: found?.device,
    adapter: found?.description,
    shapes: gpu && { ...gpu.tuning.shapes },
    stats: () => ({ ...stats }),
    destroy,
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

function tuningFor(software: boolean, { tuning }: ContextOptions): Tuning {
  const usual = TUNINGS[software ? 'software' : 'hardware'];
  return tuning === 'tiled' || tuning === 'marching' ? { ...usual, shapes: allCycles(tuning) } : usual;
}

function checkContextOptions(options: ContextOptions) {
  checkOptions('createContext', options, ['backend', 'device', 'gpu', 'tuning']);
  const { backend = 'auto', device, gpu, tuning = 'auto' } = options;
  checkChoice('tuning', tuning, ['auto', 'measure', 'tiled', 'marching']);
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
