// The solution goes from the solver's buffer to a three.js texture without leaving the GPU.
import { createContext, createPoissonSolver } from 'gridsolve';
import { color, ivec2, mix, textureLoad, uv } from 'three/tsl';
import * as THREE from 'three/webgpu';

const n = 256; // A row that is copied to a texture must be a multiple of 256 bytes.
const context = await createContext({ backend: 'webgpu' });
const { device } = context;
const renderer = new THREE.WebGPURenderer({ device, canvas: document.querySelector('canvas') });
await renderer.init();

const solver = await createPoissonSolver(context, { grid: { size: [n, n], centering: 'cell' } });
const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
const rhs = device.createBuffer({ size: 4 * n * n, usage });
const solution = device.createBuffer({ size: 4 * n * n, usage });
device.queue.writeBuffer(rhs, 0, new Float32Array(n * n).fill(1));

const texture = device.createTexture({
  size: [n, n],
  format: 'r32float',
  usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
});
const field = Object.assign(new THREE.ExternalTexture(texture), { type: THREE.FloatType, format: THREE.RedFormat });
const u = textureLoad(field, ivec2(uv().mul(n))).r;
const material = new THREE.MeshBasicNodeMaterial({ colorNode: mix(color('navy'), color('yellow'), u.div(0.08)) });
const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material));
const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);

// To animate, call this from renderer.setAnimationLoop.
function frame() {
  const encoder = device.createCommandEncoder();
  solver.encode(encoder, { rhs, solution });
  encoder.copyBufferToTexture({ buffer: solution, bytesPerRow: 4 * n }, { texture }, [n, n]);
  device.queue.submit([encoder.finish()]);
  renderer.render(scene, camera);
}

frame();
await device.queue.onSubmittedWorkDone();
renderer.domElement.dataset.drawn = '';
