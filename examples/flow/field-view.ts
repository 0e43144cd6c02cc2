import { createColourMaps } from '../common/colour-map.js';
import colourMapCode from '../common/colour-map.wgsl?raw';
import type { Scale } from '../common/legend.js';
import { bind, uniformBuffer } from '../common/resources.js';
import type { Surface } from '../common/surface.js';
import fieldCode from './field.wgsl?raw';
import { LENGTH } from './scene.js';

/** Returns a function that records the drawing of a field, of any resolution, that covers the tunnel. */
export async function createFieldView(device: GPUDevice, surface: Surface) {
  const module = device.createShaderModule({ code: colourMapCode + fieldCode });
  const pipeline = await device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [{ format: surface.format }] },
  });
  const params = uniformBuffer(device, 'field view', 6);
  const colourMaps = createColourMaps(device);

  return (encoder: GPUCommandEncoder, field: GPUBuffer, { map, min, max, logarithmic }: Scale): void => {
    const rows = Math.sqrt(field.size / 4 / LENGTH);
    const range = logarithmic ? [min, max].map(Math.log10) : [min, max];
    device.queue.writeBuffer(params, 0, new Float32Array([LENGTH * rows, rows, ...range, logarithmic ? 1 : 0]));
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: surface.texture().createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bind(device, pipeline, [params, field, colourMaps[map]]));
    pass.draw(3);
    pass.end();
  };
}
