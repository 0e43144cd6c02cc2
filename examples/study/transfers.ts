import type { Precision } from 'gridsolve';

type Values = Float32Array | Float64Array;

function splitIntoPairs(values: Float64Array) {
  const pairs = new Float32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    pairs[2 * i] = values[i];
    pairs[2 * i + 1] = values[i] - pairs[2 * i];
  }
  return pairs;
}

function joinPairs(pairs: Float32Array) {
  const values = new Float64Array(pairs.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = pairs[2 * i] + pairs[2 * i + 1];
  return values;
}

/** The copies that `solve` would make for an array, done here so that they can be timed apart from it. */
export class Transfers {
  readonly rhs: GPUBuffer;
  readonly solution: GPUBuffer;
  private readonly staging: GPUBuffer;
  private readonly device: GPUDevice;
  private readonly precision: Precision;

  constructor(device: GPUDevice, points: number, precision: Precision) {
    const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const size = points * (precision === 'f32' ? 4 : 8);
    this.device = device;
    this.precision = precision;
    this.rhs = device.createBuffer({ size, usage: STORAGE | COPY_DST });
    this.solution = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
    this.staging = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
  }

  async upload(values: Values) {
    const words = values instanceof Float64Array ? splitIntoPairs(values) : values;
    this.device.queue.writeBuffer(this.rhs, 0, words.buffer);
    await this.device.queue.onSubmittedWorkDone();
  }

  /** So that no solve passes the check on the answer of the one before. */
  async clearSolution() {
    const encoder = this.device.createCommandEncoder();
    encoder.clearBuffer(this.solution);
    this.device.queue.submit([encoder.finish()]);
    await this.device.queue.onSubmittedWorkDone();
  }

  async readBack(): Promise<Values> {
    const encoder = this.device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.solution, 0, this.staging, 0, this.staging.size);
    this.device.queue.submit([encoder.finish()]);
    await this.staging.mapAsync(GPUMapMode.READ);
    const words = new Float32Array(this.staging.getMappedRange());
    const values = this.precision === 'f32' ? words.slice() : joinPairs(words);
    this.staging.unmap();
    return values;
  }

  destroy() {
    for (const buffer of [this.rhs, this.solution, this.staging]) buffer.destroy();
  }
}
