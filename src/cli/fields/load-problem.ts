// Reads the files that a parsed problem names.
import { basename } from 'node:path';
import { sampleField } from '../../discretisation/field.js';
import { pointLoads, readGmsh, type Field, type PlateProblem, type PointLoad } from '../../index.js';
import { naming, readInput } from '../input-file.js';
import { MAX_BYTES } from '../limits.js';
import { gridOf } from '../problem/grid.js';
import { isFieldFile, type ParsedProblem } from '../problem/types.js';
import type { Loaded, Task } from '../solve/task.js';
import { loadField } from './load.js';
import { withMeshNames } from './mesh-names.js';
import { showSize } from './shape.js';
import { loadSystem } from './system.js';

/** The same, with its values in place of each file. One at a time, so that the first fault is the one reported. */
async function withValues(spec: unknown, size?: readonly number[]): Promise<unknown> {
  if (isFieldFile(spec)) return loadField(spec, size);
  if (typeof spec !== 'object' || spec === null) return spec;
  const entries = [];
  for (const [key, value] of Object.entries(spec)) entries.push([key, await withValues(value, size)]);
  return Array.isArray(spec) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

function pressureOf(problem: PlateProblem, load: { pointLoads: PointLoad[]; pressure?: Field }): Float64Array {
  const pressure = sampleField(gridOf(problem), 'rhs.pressure', load.pressure ?? 0);
  const forces = pointLoads(problem.grid, load.pointLoads, { cutout: problem.cutout });
  return forces.map((force, index) => force + (typeof pressure === 'number' ? pressure : pressure[index]));
}

export async function loadProblem(parsed: ParsedProblem): Promise<Loaded> {
  const { kind, source, solve } = parsed;
  if (kind === 'matrix') {
    const { matrix, rhs } = await loadSystem(parsed);
    return { kind, problem: matrix, rhs };
  }
  if (kind === 'mesh') {
    const file = parsed.problem.mesh;
    const bytes = await readInput(file, MAX_BYTES.mesh, 'Use a coarser mesh.');
    const mesh = await naming(file.name, () => readGmsh(bytes));
    const named = await naming(source.name, () => withMeshNames(mesh, parsed.problem, parsed.rhs));
    const loaded = (await withValues({ kind, ...named, initial: solve.initial })) as Loaded & { kind: 'mesh' };
    return { ...loaded, problem: { ...loaded.problem, mesh } };
  }
  const { problem, rhs } = parsed;
  const loaded = (await withValues({ kind, problem, rhs, initial: solve.initial }, problem.grid.size)) as Loaded;
  if (loaded.kind !== 'plate' || typeof rhs !== 'object' || isFieldFile(rhs)) return loaded;
  return { ...loaded, rhs: await naming(source.name, () => pressureOf(loaded.problem, loaded.rhs as never)) };
}

export function describe({ kind, problem }: Loaded | (ParsedProblem & { kind: 'poisson' })): string {
  if (kind === 'matrix') return `${problem.rows} × ${problem.columns} with ${problem.values.length} entries`;
  if (kind === 'mesh') {
    return `a Poisson problem on ${problem.mesh.triangles.length / 3} triangles of order ${problem.order ?? 1}`;
  }
  const points = `${showSize(problem.grid.size)} ${problem.grid.centering === 'cell' ? 'cells' : 'points'}`;
  return `${kind === 'plate' ? 'a plate' : 'a Poisson problem'} on ${points}`;
}

export async function loadTask(parsed: ParsedProblem): Promise<Task> {
  const loaded = await loadProblem(parsed);
  const { rtol, atol, maxIterations, verify } = parsed.solve;
  const description = `${basename(parsed.source.name)}, ${describe(loaded)}`;
  const task = { ...loaded, description, solver: parsed.solver, solve: { rtol, atol, maxIterations, verify } };
  if (parsed.kind !== 'matrix' || loaded.kind !== 'matrix') return task;
  // A wide matrix takes many x to A·1, and the one of least norm is seldom all ones.
  const isKnown = !parsed.rhs && loaded.problem.rows >= loaded.problem.columns;
  return {
    ...task,
    description: `${description}; b = ${parsed.rhs ? basename(parsed.rhs.name) : 'A·1'}`,
    truths: isKnown ? { 'the solution of all ones': 1 } : {},
  };
}
