// Connected regions by union-find, over runs of linked points along x.
import type { Grid, SingularRegions, Stencil } from './discretisation.js';
import { neighbourRow } from './grid.js';

export function findSingularRegions(grid: Grid, { conductance, leak, rowScale, ties }: Stencil): SingularRegions {
  const { pitch, length } = grid;
  const [nx, ny, nz] = grid.size;
  const labels = new Uint32Array(length);
  // Run 0 is the ground, which every run that leaks is joined to. A root is the earliest run of its set.
  const parents = [0];
  const rootOf = (run: number) => {
    for (; parents[run] !== run; run = parents[run]) parents[run] = parents[parents[run]];
    return run;
  };
  const join = (a: number, b: number) => {
    const [rootA, rootB] = [rootOf(a), rootOf(b)];
    parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  };

  const alongX = conductance[0];
  for (let start = 0; start < length; start += pitch) {
    for (let at = start, run = 0; at < start + nx; at++) {
      if (!rowScale[at]) continue;
      if (at === start || !alongX[at - 1]) run = parents.push(parents.length) - 1;
      labels[at] = run;
      if (leak[at] > 0) parents[run] = 0;
    }
    if (alongX[start + nx - 1]) join(labels[start], labels[start + nx - 1]);
  }
  for (let axis = 1; axis < grid.dimensions; axis++) {
    const links = conductance[axis];
    for (let row = 0; row < ny * nz; row++) {
      const offset = pitch * (neighbourRow(grid, axis, row, 1) - row);
      for (let at = pitch * row, a = 0, b = 0; at < pitch * row + nx; at++) {
        if (links[at] && (labels[at] !== a || labels[at + offset] !== b))
          join((a = labels[at]), (b = labels[at + offset]));
      }
    }
  }

  const firstRuns: number[] = [];
  ties?.labels.forEach((body, at) => body && join((firstRuns[body] ??= labels[at]), labels[at]));

  const regionOf = new Uint32Array(parents.length);
  let count = 0;
  for (let run = 1; run < parents.length; run++) regionOf[run] = rootOf(run) === run ? ++count : regionOf[rootOf(run)];
  if (count === 0) return { count, labels: new Uint32Array() };
  for (let at = 0; at < length; at++) labels[at] = regionOf[labels[at]];
  return { count, labels };
}
