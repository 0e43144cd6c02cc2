import { GridsolveError } from '../base/errors.js';
import type { Backend } from './backend.js';

export function tooLarge(backend: Backend, what: string, bytes: number, remedy: string): GridsolveError {
  const owner = backend.kind === 'cpu' ? "the CPU path's" : "this device's";
  return new GridsolveError(
    'out-of-memory',
    `${what} needs a buffer of ${bytes} bytes, but ${owner} limit is ${backend.maxVectorBytes} bytes. ${remedy}`,
  );
}

/** Refuses a problem whose largest buffer, `bytesFor(size)`, is beyond the limit, and names a size of its shape that fits. */
export function checkCapacity(backend: Backend, size: readonly number[], bytesFor: (size: number[]) => number): void {
  const bytes = bytesFor([...size]);
  if (bytes <= backend.maxVectorBytes) return;
  const longest = Math.max(...size);
  const shrunk = (to: number) => size.map((n) => Math.max(Math.min(n, 3), Math.floor((n * to) / longest)));
  let fits = Math.min(3, longest);
  for (let step = 2 ** Math.floor(Math.log2(longest)); step >= 1; step /= 2) {
    if (fits + step < longest && bytesFor(shrunk(fits + step)) <= backend.maxVectorBytes) fits += step;
  }
  const remedy = `The largest size of this shape that fits is ${shrunk(fits).join(' × ')}.`;
  throw tooLarge(backend, `A size of ${size.join(' × ')}`, bytes, remedy);
}
