// Where the full WebGPU types exist, the library's device is one of theirs.
import { createContext } from 'gridsolve';

export async function share(device: GPUDevice): Promise<GPUBuffer | undefined> {
  const context = await createContext({ device, gpu: navigator.gpu });
  return context.device?.createBuffer({ size: 4, usage: 128 });
}
