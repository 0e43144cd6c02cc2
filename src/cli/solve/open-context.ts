// Where the command solves. Node has no GPU of its own; the optional `webgpu` package brings one.
import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describeAdapter } from '../../backend/gpu/request-device.js';
import { createContext, GridsolveError, type Context } from '../../index.js';

export const BACKENDS = ['auto', 'webgpu', 'cpu'] as const;

export const NO_F64 = 'WebGPU has no f64';

const PROBE_MS = 20_000;
const PROBE = `
  const gpu = (await import(process.argv[1])).create([]);
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  const { vendor, architecture, description, device, isFallbackAdapter } = adapter.info;
  const info = JSON.stringify({ vendor, architecture, description, device, isFallbackAdapter });
  process.stdout.write('\\n' + info, () => process.exit());`;

/** Asks in a process of its own: where there is no GPU, drivers print pages of warnings, and some crash. */
async function hasHardware(url: string): Promise<boolean> {
  try {
    const args = ['--input-type=module', '--eval', PROBE, url];
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: PROBE_MS });
    return !describeAdapter(JSON.parse(stdout.split('\n').at(-1)!)).software;
  } catch {
    return false;
  }
}

const NO_HARDWARE = 'no hardware GPU answered';

/** The object to ask for an adapter, or why there is none. */
async function findGpu(hardwareOnly: boolean): Promise<GPU | string> {
  if (globalThis.navigator?.gpu) return navigator.gpu;
  try {
    const url = pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
    return hardwareOnly && !(await hasHardware(url)) ? NO_HARDWARE : (await import('webgpu')).create([]);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'MODULE_NOT_FOUND') return 'Node needs `npm install webgpu` to reach a GPU';
    return `the webgpu package does not load (${message.split('\n')[0]})`;
  }
}

/** `place` tells why it is the CPU. */
export async function openContext(
  backend: (typeof BACKENDS)[number],
  precision?: string,
): Promise<{ context: Context; place?: string }> {
  const onCpu = async (place: string) => ({ context: await createContext({ backend: 'cpu' }), place });
  if (backend === 'cpu') return onCpu('--backend chose it');
  if (precision === 'f64' && backend === 'auto') return onCpu(NO_F64);
  if (precision === 'f64')
    throw new GridsolveError('unsupported', `${NO_F64}. Use --precision df64, or --backend cpu.`);
  const gpu = await findGpu(backend === 'auto');
  if (backend === 'auto') {
    if (typeof gpu === 'string') return onCpu(gpu);
    const context = await createContext({ gpu });
    return { context, place: context.device ? undefined : NO_HARDWARE };
  }
  const refuse = (cause: string) =>
    new GridsolveError('no-webgpu', `--backend webgpu cannot run: ${cause}. Leave it out to use the CPU.`);
  if (typeof gpu === 'string') throw refuse(gpu);
  const context = await createContext({ backend, gpu }).catch(() => {
    throw refuse("no adapter gave a device, so check the GPU's driver");
  });
  return { context };
}
