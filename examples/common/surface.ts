import type { Gpu } from './session.js';

export interface Surface {
  format: GPUTextureFormat;
  /** This frame's texture, sized to the canvas as it is laid out now. */
  texture(): GPUTexture;
}

/** Connects a canvas to the device. `onResize` is also called once at the start. */
export function createSurface(
  { context, device, signal }: Gpu,
  canvas: HTMLCanvasElement,
  onResize: () => void,
): Surface {
  const format = navigator.gpu.getPreferredCanvasFormat();
  const target = canvas.getContext('webgpu')!;
  target.configure({ device, format });
  const observer = new ResizeObserver(onResize);
  observer.observe(canvas);
  signal.addEventListener('abort', () => observer.disconnect());
  return {
    format,
    texture() {
      const density = Math.min(devicePixelRatio, context.adapter?.software ? 1 : 2);
      const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side * density) || 1);
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      return target.getCurrentTexture();
    },
  };
}
