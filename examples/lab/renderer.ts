// Draws a solution straight from the solver's buffer.
import { createColourMaps, type ColourMapName } from '../common/colour-map.js';
import colourMapCode from '../common/colour-map.wgsl?raw';
import { bind, computePipeline, computeStep, storageBuffer, uniformBuffer } from '../common/resources.js';
import type { Surface } from '../common/surface.js';
import fieldCode from './field.wgsl?raw';
import linesCode from './lines.wgsl?raw';
import { outlineFaces } from './outlines.js';
import potentialCode from './potential.wgsl?raw';
import { LAYERS, type Fields } from './scene.js';
import type { Range } from './stage.js';
import traceCode from './trace.wgsl?raw';

export interface Picture {
  fields: Fields;
  /** The solver's output. */
  values: GPUBuffer;
  /** The ends of the colour map, or the buffer of a `Summary` that holds them. */
  range: Range | GPUBuffer;
  map: ColourMapName;
  contours: boolean;
  fieldLines: boolean;
  nodalLines: boolean;
}

const CONTOUR_STEPS = 20;
const LINES = 32;
// As in field.wgsl and trace.wgsl.
const LINE_POINTS = 1024;
const LINES_A_GROUP = 8;

const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };

/** The `Cell` structs of field.wgsl. */
function packCells(fields: Fields) {
  const { size, wall, conductivity } = fields;
  const words = 1 + LAYERS.length;
  const cells = new Float32Array(words * size * size);
  for (let cell = 0; cell < size * size; cell++) cells[words * cell] = wall[cell] ? 0 : conductivity[cell];
  LAYERS.forEach((layer, n) => {
    const distance = fields.outline(layer);
    for (let cell = 0; cell < size * size; cell++) cells[words * cell + 1 + n] = distance[cell];
  });
  return cells;
}

/** A storage buffer that holds whatever it was last given, and grows to fit. */
function growingBuffer(device: GPUDevice, label: string) {
  let buffer = storageBuffer(device, label, 4);
  return (data: Float32Array<ArrayBuffer> | Int32Array<ArrayBuffer>) => {
    if (buffer.size < data.byteLength) {
      buffer.destroy();
      buffer = storageBuffer(device, label, 2 ** Math.ceil(Math.log2(data.length)));
    }
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  };
}

export async function createRenderer(device: GPUDevice, surface: Surface, canvas: HTMLCanvasElement) {
  function renderPipeline(code: string, entryPoint: string, blend?: GPUBlendState) {
    const module = device.createShaderModule({ code: fieldCode + code });
    return device.createRenderPipelineAsync({
      layout: 'auto',
      vertex: { module, entryPoint },
      fragment: { module, targets: [{ format: surface.format, blend }] },
      primitive: { topology: 'triangle-strip' },
    });
  }
  const [trace, background, strips, arrowheads] = await Promise.all([
    computePipeline(device, fieldCode + traceCode),
    renderPipeline(colourMapCode + potentialCode, 'cover'),
    renderPipeline(linesCode, 'strip', { color: OVER, alpha: OVER }),
    renderPipeline(linesCode, 'arrowhead', { color: OVER, alpha: OVER }),
  ]);
  const view = uniformBuffer(device, 'view', 8);
  const lines = storageBuffer(device, 'field lines', LINES * (2 + 2 * LINE_POINTS));
  const colours = createColourMaps(device);
  const givenRange = storageBuffer(device, 'range', 4);
  const [uploadCells, uploadFaces] = [growingBuffer(device, 'cells'), growingBuffer(device, 'faces')];

  function upload(fields: Fields) {
    const { size, revision, electrode, source } = fields;
    const faces = outlineFaces(size, (cell) => electrode[cell] !== 0 || source[cell] !== 0);
    const buffers = { cells: uploadCells(packCells(fields)), faces: uploadFaces(faces) };
    return { fields, revision, faceCount: faces.length / 4, ...buffers };
  }
  let drawing: ReturnType<typeof upload> | undefined;

  return function draw(encoder: GPUCommandEncoder, picture: Picture): void {
    const { fields, values, range, map, contours, fieldLines, nodalLines } = picture;
    if (drawing?.fields !== fields || drawing.revision !== fields.revision) drawing = upload(fields);
    const mirror = fields.frame === 'grounded' ? -1 : 1;
    const style = [contours ? CONTOUR_STEPS : 0, Number(map === 'diverging'), Number(nodalLines)];
    const settings = [fields.size, mirror, drawing.faceCount, 1 / canvas.clientWidth, ...style];
    device.queue.writeBuffer(view, 0, new Float32Array(settings));
    if ('min' in range) device.queue.writeBuffer(givenRange, 0, Float32Array.of(range.min, range.max));
    const field = [view, values, drawing.cells];
    if (fieldLines) computeStep(device, trace, [...field, drawing.faces, lines], [LINES / LINES_A_GROUP])(encoder);

    const target = surface.texture().createView();
    const pass = encoder.beginRenderPass({ colorAttachments: [{ view: target, loadOp: 'clear', storeOp: 'store' }] });
    function paint(pipeline: GPURenderPipeline, resources: Parameters<typeof bind>[2], vertices: number, copies = 1) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bind(device, pipeline, resources));
      pass.draw(vertices, copies);
    }
    paint(background, [...field, 'min' in range ? givenRange : range, colours[map]], 3);
    if (fieldLines) {
      paint(strips, { 0: view, 3: lines }, 2 * LINE_POINTS, LINES);
      paint(arrowheads, { 0: view, 3: lines }, 3, LINES);
    }
    pass.end();
  };
}
