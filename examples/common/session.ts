import { createContext, GridsolveError, type Context } from 'gridsolve';
import { beginWait } from './busy.js';
import { clearNotice, showNotice } from './notices.js';

/** One device, from its creation to its loss. */
export interface Gpu {
  context: Context;
  device: GPUDevice;
  /** Aborted when the device is lost. Pass it to whatever must stop then, such as `addEventListener`. */
  signal: AbortSignal;
}

const HOW_TO_GET_WEBGPU =
  'This page needs WebGPU, which your browser does not offer. Use a current Chrome or Edge, Safari 26 or later, or ' +
  'Firefox 141 or later on Windows; open the page over https or from localhost; and turn on graphics acceleration ' +
  'in the settings. On Linux, Chrome may also need chrome://flags/#enable-unsafe-webgpu.';

/** A device that is lost this often within a minute is given up. */
const MOST_LOSSES = 4;

export function explainMissingWebGpu(): void {
  showNotice('no-webgpu', HOW_TO_GET_WEBGPU, 'warning');
}

export function reportFailure(error: unknown): void {
  // The session deals with a lost device.
  if (error instanceof GridsolveError && error.code === 'device-lost') return;
  showNotice('failure', error instanceof Error ? error.message : String(error), 'error');
  console.error(error);
}

/**
 * Calls `start` with a device, and again with a new one whenever it is lost. Keep the scene outside `start` and make
 * every GPU object inside it. `<body data-gpu>` says 'ready', 'lost' or 'missing'.
 */
export async function keepGpuSession(start: (gpu: Gpu) => void | Promise<void>): Promise<void> {
  let losses: number[] = [];
  while (losses.length < MOST_LOSSES) {
    const endWait = beginWait();
    // After a driver reset the adapter takes a moment to return.
    const context = await connect(losses.length ? 5 : 0);
    if (!context) {
      endWait();
      document.body.dataset.gpu = 'missing';
      clearNotice('device');
      return explainMissingWebGpu();
    }
    if (losses.length) showNotice('device', 'The GPU was reset. The page has restarted it and kept your scene.');
    await runUntilLost(context, (gpu) => Promise.resolve(gpu).then(start).finally(endWait));
    losses = [...losses.filter((time) => time > performance.now() - 60_000), performance.now()];
  }
  showNotice('device', 'The GPU keeps being reset. Close other pages that use it, then reload this one.', 'error');
}

async function connect(retries: number): Promise<Context | undefined> {
  const context = await createContext({ backend: 'webgpu' }).catch(() => undefined);
  if (context || retries === 0) return context;
  await new Promise((resolve) => setTimeout(resolve, 1000));
  return connect(retries - 1);
}

async function runUntilLost(context: Context, start: (gpu: Gpu) => void | Promise<void>) {
  const device = context.device!;
  const session = new AbortController();
  const lost = device.lost.then(() => session.abort());
  device.addEventListener('uncapturederror', ({ error }) => reportFailure(error.message));
  try {
    await start({ context, device, signal: session.signal });
    document.body.dataset.gpu = 'ready';
  } catch (error) {
    if (!session.signal.aborted) reportFailure(error);
  }
  await lost;
  document.body.dataset.gpu = 'lost';
  context.destroy();
}
