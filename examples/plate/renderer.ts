import { createColourMaps } from '../common/colour-map.js';
import colourMapCode from '../common/colour-map.wgsl?raw';
import { bind, uniformBuffer } from '../common/resources.js';
import type { Surface } from '../common/surface.js';
import type { Bending } from './bending.js';
import type { Camera } from './camera.js';
import { MOST_RODS, ROD_FLOATS, ROD_LAYOUT, ROD_VERTICES, rodsOf } from './rods.js';
import rodsCode from './rods.wgsl?raw';
import { QUANTITIES, quantityOf, type Scene } from './scene.js';
import surfaceCode from './surface.wgsl?raw';
import viewCode from './view.wgsl?raw';

const SAMPLES = 4;
const DEPTH_FORMAT = 'depth24plus';
const BACKGROUND = [0.082, 0.106, 0.141, 1];
/** A finer mesh has triangles smaller than a pixel. The colours still come from the whole grid. */
const MOST_QUADS = 256;

export async function createRenderer(device: GPUDevice, surface: Surface) {
  function pipeline(code: string, topology: GPUPrimitiveTopology, buffers: GPUVertexBufferLayout[] = []) {
    const module = device.createShaderModule({ code: viewCode + code });
    return device.createRenderPipelineAsync({
      layout: 'auto',
      vertex: { module, buffers },
      fragment: { module, targets: [{ format: surface.format }] },
      primitive: { topology },
      depthStencil: { format: DEPTH_FORMAT, depthCompare: 'less', depthWriteEnabled: true },
      multisample: { count: SAMPLES },
    });
  }

  const [surfacePipeline, rodPipeline] = await Promise.all([
    pipeline(colourMapCode + surfaceCode, 'triangle-strip'),
    pipeline(rodsCode, 'triangle-list', [ROD_LAYOUT]),
  ]);
  const view = uniformBuffer(device, 'view', 24);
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

  return function render(encoder: GPUCommandEncoder, scene: Scene, camera: Camera, bending: Bending): void {
    const { map } = QUANTITIES[quantityOf(scene)];
    const quads = Math.min(bending.points - 1, MOST_QUADS);
    const rods = rodsOf(scene);
    const values = [...camera.worldToClip(), ...camera.eye(), bending.points, quads, Number(map === 'diverging')];
    device.queue.writeBuffer(view, 0, new Float32Array(values));
    device.queue.writeBuffer(rodBuffer, 0, rods);
    const shape = [view, bending.deflection, bending.deflectionRange.buffer];
    const colouring = [bending.quantity, bending.quantityRange.buffer, colourMaps[map]];

    const pass = beginPass(encoder);
    pass.setPipeline(rodPipeline);
    pass.setBindGroup(0, bind(device, rodPipeline, shape));
    pass.setVertexBuffer(0, rodBuffer);
    pass.draw(ROD_VERTICES, rods.length / ROD_FLOATS);
    pass.setPipeline(surfacePipeline);
    pass.setBindGroup(0, bind(device, surfacePipeline, [...shape, ...colouring]));
    pass.draw(2 * (quads + 1), quads);
    pass.end();
  };
}
