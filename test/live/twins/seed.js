// The CPU twins of src/grid/live/seed-kernels.ts.
import { facesOf } from '../../../src/grid/geometric-multigrid/seed-kernels.js';

export const seedFacesKernel =
  () =>
  ({ held, faces }, { params }) => {
    const values = Float64Array.from(held.subarray(0, params.size[0] * params.size[1] * params.size[2]));
    faces.set(facesOf(params, { indices: Uint32Array.from(values.keys()), values }));
  };
