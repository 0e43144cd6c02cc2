// A solver whose fields are in buffers, beside the same problem with arrays.
import { createPoissonSolver } from 'gridsolve';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, owned } from '../support/contexts.js';
import { encodeValues } from '../../src/backend/gpu/encoding.js';

/** `problemOf` makes a problem of the record `fields`, whose values are arrays. Those that are Uint32Arrays are masks. */
export async function liveSolver(context, problemOf, fields, options = {}) {
  const { device } = context;
  const { precision = 'f32' } = options;
  const words = (values) => (values instanceof Uint32Array ? values : encodeValues(precision, values));
  const buffers = {};
  for (const name in fields) buffers[name] = bufferOf(device, new Float32Array(words(fields[name]).length));
  const write = (changes) => {
    for (const name in changes) device.queue.writeBuffer(buffers[name], 0, words(changes[name]));
  };
  write(fields);
  const solver = await owned(createPoissonSolver(context, problemOf(buffers), options));
  const present = { ...fields };
  return {
    solver,
    buffers,
    write,
    change(changes) {
      write(Object.assign(present, changes));
      submit(device, (encoder) => solver.encodeUpdate(encoder));
    },
    /** A default `encode` from zero. */
    async encoded(f) {
      const [rhs, solution] = [f, f.map(() => 0)].map((values) => bufferOf(device, values, precision));
      const report = bufferOf(device, [0, 0, 0, 0]);
      submit(device, (encoder) => solver.encode(encoder, { rhs, solution, report }));
      const [status, iterations, , errorEstimate] = await readBuffer(device, report);
      return { status, iterations, errorEstimate, solution: await readBuffer(device, solution, precision) };
    },
    /** A new solver's result on the CPU. */
    async fresh(f, settings = options) {
      return (await owned(createPoissonSolver(await cpuContext(), problemOf(present), settings))).solve(f);
    },
  };
}
