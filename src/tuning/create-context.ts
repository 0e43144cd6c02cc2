import { openContext, type Context, type ContextOptions } from '../backend/context.js';
import { measureTuning } from './measure.js';

/**
 * Finds a device, or settles for the CPU.
 *
 * @example
 * const context = await createContext({ backend: 'webgpu' });
 */
export function createContext(options?: ContextOptions): Promise<Context> {
  return openContext(options, {}, measureTuning);
}
