import { interpolateInferno, interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';

/** Perceptual maps from [0, 1] to a CSS colour. `diverging` is for signed values, with zero in the middle. */
export const COLOUR_MAPS = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  diverging: (t: number) => interpolateRdBu(1 - t),
};

export type ColourMapName = keyof typeof COLOUR_MAPS;

const STEPS = 256;

/** The map as a texture, for `colourAt` of colour-map.wgsl. */
export function createColourMap(device: GPUDevice, name: ColourMapName): GPUTextureView {
  const painter = new OffscreenCanvas(STEPS, 1).getContext('2d', { willReadFrequently: true })!;
  for (let i = 0; i < STEPS; i++) {
    painter.fillStyle = COLOUR_MAPS[name](i / (STEPS - 1));
    painter.fillRect(i, 0, 1, 1);
  }
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ label: name, size: [STEPS, 1], format: 'rgba8unorm', usage });
  device.queue.writeTexture({ texture }, painter.getImageData(0, 0, STEPS, 1).data, {}, [STEPS, 1]);
  return texture.createView();
}

export function createColourMaps(device: GPUDevice) {
  const textures = Object.keys(COLOUR_MAPS).map((name) => [name, createColourMap(device, name as ColourMapName)]);
  return Object.fromEntries(textures) as Record<ColourMapName, GPUTextureView>;
}
