import { createColourMaps } from '../common/colour-map.js';
import colourMapCode from '../common/colour-map.wgsl?raw';
import { bind, storageBuffer, uniformBuffer } from '../common/resources.js';
import type { Surface } from '../common/surface.js';
import { tickOf } from './axes.js';
import type { Camera } from './camera.js';
import type { Picture } from './picture.js';
import { MOST_RODS, ROD_FLOATS, ROD_LAYOUT, ROD_VERTICES, rodsOf } from './rods.js';
import rodsCode from './rods.wgsl?raw';
import { spanOf } from './scene.js';
import surfaceCode from './surface.wgsl?raw';
import viewCode from './view.wgsl?raw';

const SAMPLES = 4;
const DEPTH_FORMAT = 'depth24plus';
const BACKGROUND = [0.082, 0.106, 0.141, 1];

export async function createRenderer(device: GPUDevice, surface: Surface) {
  function pipeline(code: string, buffers: GPUVertexBufferLayout[] = []) {
    const module = device.createShaderModule({ code: viewCode + code });
    return device.createRenderPipelineAsync({
      layout: 'auto',
      vertex: { module, buffers },
      fragment: { module, targets: [{ format: surface.format }] },
      depthStencil: { format: DEPTH_FORMAT, depthCompare: 'less', depthWriteEnabled: true },
      multisample: { count: SAMPLES },
    });
  }

  const [surfacePipeline, rodPipeline] = await Promise.all([
    pipeline(colourMapCode + surfaceCode),
    pipeline(rodsCode, [ROD_LAYOUT]),
  ]);
  const view = uniformBuffer(device, 'view', 28);
  const rodBuffer = device.createBuffer({
    size: 4 * ROD_FLOATS * MOST_RODS,
    usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
  });
  const colourMaps = createColourMaps(device);
  let attachments: GPUTexture[] = [];

  function beginPass(encoder: GPUCommandEncoder) {
    const target = surface.texture();
    if (attachments[0]?.width !== target.width || attachments[0].height !== target.height) {
      for (const old of attachments) old.destroy();
      const shape = { size: [target.width, target.height], sampleCount: SAMPLES };
      attachments = ([surface.format, DEPTH_FORMAT] as const).map((format) =>
        device.createTexture({ ...shape, format, usage: GPUTextureUsage.RENDER_ATTACHMENT }),
      );
    }
    const [colour, depth] = attachments.map((texture) => texture.createView());
    return encoder.beginRenderPass({
      colorAttachments: [
        {
          view: colour,
          resolveTarget: target.createView(),
          clearValue: BACKGROUND,
          loadOp: 'clear',
          storeOp: 'discard',
        },
      ],
      depthStencilAttachment: { view: depth, depthClearValue: 1, depthLoadOp: 'clear', depthStoreOp: 'discard' },
    });
  }

  let shown: Picture | undefined;
  let fields: GPUBuffer[] = [];

  function upload(picture: Picture) {
    const { cutout } = picture.sheet;
    if (fields[0]?.size !== cutout.byteLength) {
      for (const old of fields) old.destroy();
      fields = ['shape', 'colours', 'cutout'].map((label) => storageBuffer(device, label, cutout.length));
    }
    [picture.shape, picture.colours, cutout].forEach((values, n) =>
      device.queue.writeBuffer(fields[n], 0, new Float32Array(values)),
    );
    shown = picture;
  }

  return function render(picture: Picture, camera: Camera): void {
    if (picture !== shown) upload(picture);
    const { sheet, relief, scale, kind } = picture;
    const { size, spacing } = sheet.grid;
    const span = spanOf(sheet.scene);
    const grid = [...size, ...spacing.map((h) => h / span)];
    const colouring = [scale.min, scale.max, Number(kind === 'modes'), tickOf(sheet.scene) / span];
    const rods = rodsOf(picture);
    const values = [...camera.worldToClip(), ...camera.eye(), relief, ...grid, ...colouring];
    device.queue.writeBuffer(view, 0, new Float32Array(values));
    device.queue.writeBuffer(rodBuffer, 0, rods);

    const encoder = device.createCommandEncoder();
    const pass = beginPass(encoder);
    pass.setPipeline(surfacePipeline);
    pass.setBindGroup(0, bind(device, surfacePipeline, [view, ...fields, colourMaps[scale.map]]));
    pass.draw(6 * (size[0] - 1) * (size[1] - 1));
    pass.setPipeline(rodPipeline);
    pass.setBindGroup(0, bind(device, rodPipeline, [view]));
    pass.setVertexBuffer(0, rodBuffer);
    pass.draw(ROD_VERTICES, rods.length / ROD_FLOATS);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}
