// Only a GPU has buffers, so the CPU backend never runs the kernels of an update, and their twins live here.
import * as fieldKernels from '../../../src/grid/live/field-kernels.js';
import * as transferKernels from '../../../src/grid/live/transfer-kernels.js';
import * as regionKernels from '../../../src/grid/live/region-kernels.js';
import * as probeKernels from '../../../src/grid/live/probe-kernels.js';
import * as seedKernels from '../../../src/grid/live/seed-kernels.js';
import * as rebuildKernels from '../../../src/grid/black-box-multigrid/rebuild-kernels.js';
import * as field from './field.js';
import * as transfer from './transfer.js';
import * as region from './region.js';
import * as probe from './probe.js';
import * as seed from './seed.js';
import * as rebuild from './rebuild.js';

/** Gives each kernel the twin of its name. */
export function attachTwins() {
  const kernels = {
    ...fieldKernels,
    ...transferKernels,
    ...regionKernels,
    ...probeKernels,
    ...seedKernels,
    ...rebuildKernels,
  };
  const twins = { ...field, ...transfer, ...region, ...probe, ...seed, ...rebuild };
  for (const name in twins) kernels[name].cpu = twins[name];
}
