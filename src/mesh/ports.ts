// Between the host and a caller's buffers over the nodes. The copy is compiled ahead, so that a solve with nothing before
// it reads its buffers at the call itself.
import { isGpuBuffer, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { fetchKernel } from '../solver/transfer-kernels.js';

export interface Ports {
  /** Checks a caller's buffer. */
  wrap(name: string, buffer: unknown): Vector;
  /** Converts a field that is on the host at once, and a buffer's values when they are asked for. */
  take<T>(name: string, field: unknown, convert: (field: unknown) => T): () => T | Promise<T>;
  write(destination: Vector, values: ArrayLike<number>): Promise<void>;
}

export function preparePorts(scope: Scope, precision: Precision, size: number): Ports {
  const { backend } = scope;
  const copy = scope.kernel(fetchKernel, precision, { threads: size });
  const own = scope.vector(precision, size, "copy of a caller's buffer");
  const wrap = (name: string, buffer: unknown) => backend.wrap(name, buffer, precision, size);
  return {
    wrap,
    take(name, field, convert) {
      if (!isGpuBuffer(field)) {
        const converted = convert(field);
        return () => converted;
      }
      const source = wrap(name, field);
      return async () => {
        const copied = backend.submit(() => copy({ source, destination: own }));
        return convert((await Promise.all([copied, backend.read(own, size)]))[1]);
      };
    },
    write(destination, values) {
      backend.write(own, values);
      return backend.submit(() => copy({ source: own, destination }));
    },
  };
}
