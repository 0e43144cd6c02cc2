import { GridsolveError, unsupported } from '../../base/errors.js';
import { Lifetime } from '../../base/lifetime.js';
import type { Backend, Format, Scope, Vector } from '../backend.js';
import { bytesPerValue, emptyStats, padToFour, type Stats } from '../backend.js';
import { tooLarge } from '../capacity.js';
import { CONTROL } from '../control.js';
import type { Buffers, Data } from '../kernel.js';
import { Pacer } from '../pacer.js';
import { TUNINGS, type Tuning } from '../tuning.js';
import { arithmetics } from './arithmetic.js';

interface CpuVector extends Vector {
  data: Data;
}

const dataOf = (vector: Vector) => (vector as CpuVector).data;

const ARRAYS = { f32: Float32Array, df64: Float64Array, f64: Float64Array, u32: Uint32Array };
/** The time that counts as one submit. */
const SUBMIT_MS = 5;

const needsWebGpu = (what: string) =>
  unsupported(
    `${what} needs WebGPU, but this runs on the CPU. Use createContext({ backend: 'webgpu' }) and f32 or df64.`,
  );

export class CpuBackend implements Backend {
  readonly kind = 'cpu';
  readonly tuning: Tuning;
  readonly maxVectorBytes = 2 ** 30;
  readonly workgroup = { invocations: 128, bytes: 16384 };
  readonly lifetime: Lifetime;
  readonly stats: Stats;
  #state?: Data;
  readonly #pacer = new Pacer();

  constructor(lifetime = new Lifetime(), stats = emptyStats(), tuning: Tuning = TUNINGS.cpu) {
    this.tuning = tuning;
    this.lifetime = lifetime;
    this.stats = stats;
  }

  get work(): number {
    return performance.now() / SUBMIT_MS;
  }

  openScope(): Scope {
    this.lifetime.check();
    const vectors: CpuVector[] = [];
    const release = () => {
      detach();
      for (const vector of vectors.splice(0)) {
        this.stats.liveBytes -= vector.data.byteLength;
        this.stats.liveBuffers--;
        vector.data = new Float32Array();
      }
    };
    const detach = this.lifetime.onEnd(release);
    const scope: Scope = {
      backend: this,
      vector: (format, length) => {
        this.lifetime.check();
        return vectors[vectors.push({ format, length, data: this.#allocate(format, length) }) - 1];
      },
      upload: (format, values) => {
        const vector = scope.vector(format, values.length);
        this.write(vector, values);
        return vector;
      },
      kernel: (kernel, precision, params) => {
        const twin = kernel.cpu!(precision);
        return (bound) => {
          if (this.#state?.[CONTROL.halted]) return;
          const buffers: Partial<Buffers<string>> = {};
          for (const name in bound) buffers[name] = bound[name] && dataOf(bound[name]);
          this.stats.dispatches++;
          twin(buffers as Buffers<string>, params, this.#state?.[CONTROL.normScale] ?? 1);
        };
      },
      ready: async () => this.lifetime.check(),
      release,
    };
    return scope;
  }

  #allocate(format: Format, length: number): Data {
    const bytes = padToFour(length) * bytesPerValue(format);
    if (bytes > this.maxVectorBytes) throw tooLarge(this, 'This problem', bytes, 'Make it smaller.');
    try {
      const data = new ARRAYS[format](padToFour(length));
      this.stats.liveBytes += bytes;
      this.stats.liveBuffers++;
      return data;
    } catch (cause) {
      const message = `Could not allocate ${bytes} bytes. Destroy other solvers or make the problem smaller.`;
      throw new GridsolveError('out-of-memory', message, { cause });
    }
  }

  async submit(work: () => void): Promise<void> {
    this.lifetime.check();
    work();
  }

  record(): void {
    throw needsWebGpu('encode');
  }

  guarded(state: Vector, work: () => void): void {
    const outer = this.#state;
    this.#state = dataOf(state);
    try {
      work();
    } finally {
      this.#state = outer;
    }
  }

  write(vector: Vector, values: ArrayLike<number>, offset = 0): void {
    this.lifetime.check();
    const data = dataOf(vector);
    if (vector.format !== 'df64') return data.set(values, offset);
    for (let i = 0; i < values.length; i++) data[offset + i] = arithmetics.df64.round(values[i]);
  }

  async read(vector: Vector, count = vector.length): Promise<Data> {
    this.lifetime.check();
    return dataOf(vector).slice(0, count);
  }

  wrap(name: string): Vector {
    throw needsWebGpu(`A GPUBuffer as ${name}`);
  }

  borrow(data: Data, format: Format): CpuVector {
    return { format, length: data.length, data };
  }

  async pause(): Promise<void> {
    await this.#pacer.pause();
    this.lifetime.check();
  }
}
