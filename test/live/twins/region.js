// The CPU twins of src/grid/live/region-kernels.ts.
import { MEANS } from '../../../src/grid/live/region-kernels.js';
import { neighbour, neighbourRow } from '../../../src/discretisation/grid.js';
import { findSingularRegions } from '../../../src/discretisation/regions.js';
import { STATE } from '../../../src/stopping/state.js';
import { rowScaleAt } from '../../../src/vectors/flat.js';
import { FACT } from '../../../src/grid/live/facts.js';

const slotOf = (label) => (label - 1) >> 1;
const slotsOf = ({ facts, roots }) => [...roots.subarray(0, facts[FACT.regions])].map(slotOf);

/** The twin does in the last stage what the three do together. */
export const labelKernel =
  () =>
  ({ facts, leak, labels, roots, ...packed }, { grid, STAGE }) => {
    if (STAGE < 2) return;
    const { pitch } = grid;
    const rowScale = new Uint8Array(packed.rowScale.buffer);
    const conductance = grid.domain.map((_, axis) =>
      new Float64Array(grid.length).map((_, at) => {
        const i = axis ? at % pitch : neighbour(grid, 0, at % pitch, 1);
        const row = neighbourRow(grid, axis, Math.floor(at / pitch), 1);
        return Math.min(i, row) < 0 ? 0 : rowScale[at] * rowScale[i + pitch * row];
      }),
    );
    const regions = findSingularRegions(grid, { conductance, leak: Float64Array.from(leak), rowScale });
    facts[FACT.regions] = regions.count;
    labels.fill(0);
    roots.fill(0);
    regions.labels.forEach((region, at) => region && (labels[at] = roots[region - 1] ||= at + 1));
  };

/** The twins keep a tally as four f64: a sum in two words, the volume and the peak. */
const wide = (tallies) => new Float64Array(tallies.buffer);

export const tallyKernel =
  () =>
  ({ labels, rowScale, values, tallies }, { byVolume }) => {
    const sums = wide(tallies);
    labels.forEach((label, at) => {
      if (!label) return;
      const [first, scale] = [4 * slotOf(label), rowScaleAt(rowScale, at)];
      const [before, term] = [sums[first], values[at] / (byVolume ? scale : 1)];
      const part = (sums[first] += term) - before;
      sums[first + 1] += before - (sums[first] - part) + (term - part);
      sums[first + 2] += 1 / scale;
      sums[first + 3] = Math.max(sums[first + 3], Math.abs(values[at]) * scale);
    });
  };

export const meansKernel =
  () =>
  ({ tallies, means, ...listed }, { noise }) => {
    for (const slot of slotsOf(listed)) {
      const [high, low, volume, peak] = wide(tallies).subarray(4 * slot);
      const [earlier, mean] = [means[MEANS * slot], (high + low) / volume];
      means.set(
        [mean, earlier + mean, +(noise > 0 && peak - Math.abs(mean) <= noise * Math.abs(earlier))],
        MEANS * slot,
      );
    }
    tallies.fill(0);
  };

export const centreKernel =
  () =>
  ({ labels, rowScale, means, values }, { byVolume }) =>
    labels.forEach((label, at) => {
      const first = MEANS * slotOf(label);
      if (label)
        values[at] = means[first + 2] ? 0 : values[at] - means[first] / (byVolume ? 1 : rowScaleAt(rowScale, at));
    });

export const largestShiftKernel =
  () =>
  ({ means, state, ...listed }) => {
    const shifts = slotsOf(listed).map((slot) => means[MEANS * slot + 1]);
    const largest = shifts.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
    state.set([largest, largest - Math.fround(largest)], STATE.shiftHigh);
  };
