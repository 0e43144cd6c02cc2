// Between the host and a caller's buffer, which need not allow copying.
import { buildInScope, type Backend, type Vector } from '../backend/backend.js';
import type { Data } from '../backend/kernel.js';
import type { Precision } from '../base/precision.js';
import { fetchKernel } from './transfer-kernels.js';

type Copy = (source: Vector, destination: Vector) => Promise<void>;

async function withCopy<T>(backend: Backend, like: Vector, use: (own: Vector, copy: Copy) => Promise<T>): Promise<T> {
  const { scope, built } = await buildInScope(backend, (scope) => ({
    fetch: scope.kernel(fetchKernel, like.format as Precision, { threads: like.length }),
    own: scope.vector(like.format, like.length, "copy of a caller's buffer"),
  }));
  try {
    return await use(built.own, (source, destination) => backend.submit(() => built.fetch({ source, destination })));
  } finally {
    scope.release();
  }
}

export const fetchValues = (backend: Backend, source: Vector): Promise<Data> =>
  withCopy(backend, source, async (own, copy) => (await Promise.all([copy(source, own), backend.read(own)]))[1]);

export const deliverValues = (backend: Backend, destination: Vector, values: ArrayLike<number>): Promise<void> =>
  withCopy(backend, destination, (own, copy) => (backend.write(own, values), copy(own, destination)));
