// One buffer for all the matrices of a step, since a blocked method reads and writes parts of the same one, and the list
// of launches on it.
import alone from '../../../shaders/dense/device/alone.wgsl?text';
import team from '../../../shaders/dense/device/team.wgsl?text';
import { bytesPerValue, padToFour, type LaunchParams, type Scope, type Vector } from '../../backend/backend.js';
import { tooLarge } from '../../backend/capacity.js';
import type { Data, Kernel } from '../../backend/kernel.js';
import { unsupported } from '../../base/errors.js';
import type { Precision } from '../../base/precision.js';
import { zeros, type Stack } from '../stack.js';
import { at, type View } from './view.js';

/** What one item of a launch takes: `width` values that threads can share, in `loads` loads altogether. */
export interface Effort {
  width: number;
  loads: number;
}

/** A df64 kernel takes about this many times as long. */
const DF64_COST = 8;

/** Lavapipe stops a shader after 65,535 loop steps, so a thread that would make more loads than this gets a team. */
export const MOST_ALONE = 48_000;
/** A team's members share the work unevenly, so each may be given less. */
const MOST_IN_TEAM = 8192;

export class Workspace {
  readonly scope: Scope;
  readonly precision: Precision;
  readonly batch: number;
  readonly launches: (() => void)[] = [];
  readonly #inputs: [View, Stack][] = [];
  #length = 0;
  #matrices?: Vector;

  constructor(scope: Scope, precision: Precision, batch: number) {
    this.scope = scope;
    this.precision = precision;
    this.batch = batch;
  }

  /** Zeros, padded to whole tiles of 4 × 4. A read-back begins at the first block, so results are reserved first. */
  reserve(rows: number, columns: number): View {
    const view: View = [this.#length, padToFour(columns), 1, padToFour(rows) * padToFour(columns)];
    this.#length += this.batch * view[3];
    return view;
  }

  /** Sets what a view holds at the start. */
  put(view: View, stack: Stack): View {
    this.#inputs.push([view, stack]);
    return view;
  }

  /** Adds a launch in which each thread makes about `loads` loads. */
  launch<Params>(kernel: Kernel<'matrices', Params>, params: LaunchParams<NoInfer<Params>>, loads: number): void {
    const waves = Math.ceil(params.threads / this.scope.backend.tuning.threads);
    const depth = loads * waves * (this.precision === 'df64' ? DF64_COST : 1);
    const bytesPerThread = loads * bytesPerValue(this.precision);
    const launch = this.scope.kernel({ ...kernel, depth, bytesPerThread }, this.precision, params);
    this.launches.push(() => launch({ matrices: this.#matrices }));
  }

  /** Adds a launch of a kernel that includes each-team.wgsl, with teams of the size that suits the device. */
  launchTeams<Params extends { items: number }>(
    kernel: Kernel<'matrices', Params>,
    params: NoInfer<Params>,
    effort: Effort,
  ) {
    const { tuning, workgroup } = this.scope.backend;
    const widest = workgroup.invocations >= 256 ? 256 : 128;
    const suited = !tuning.workgroupMemory || effort.width <= 8 ? 1 : effort.width <= 256 ? 32 : widest;
    const members = effort.loads > MOST_ALONE ? widest : suited;
    if (!tuning.workgroupMemory && effort.loads > widest * MOST_IN_TEAM) {
      throw unsupported("This matrix has too many rows or columns for a software adapter. Use backend 'cpu'.");
    }
    // A software adapter gives a workgroup to one core, so there they are small.
    const LANES = members > 1 ? members : tuning.workgroupMemory ? 64 : 16;
    const shape = { threads: params.items * members, LANES, prologue: members > 1 ? team : alone };
    this.launch(kernel, { ...params, ...shape }, Math.ceil(effort.loads / members));
  }

  /** Allocates the buffer, and uploads what was put. */
  fill(): Vector {
    const { scope, precision, batch } = this;
    const bytes = this.#length * bytesPerValue(precision);
    const remedy = batch > 1 ? 'Split the batch.' : 'Make it smaller.';
    if (bytes > scope.backend.maxVectorBytes) throw tooLarge(scope.backend, 'This matrix', bytes, remedy);
    const ends = this.#inputs.map(([view, { rows, columns }]) => at(view, batch - 1, rows - 1, columns - 1) + 1);
    const staged = new (precision === 'f32' ? Float32Array : Float64Array)(Math.max(...ends));
    for (const [view, { rows, columns, values }] of this.#inputs) {
      for (let row = 0, source = 0; row < batch * rows; row++) {
        let place = at(view, Math.floor(row / rows), row % rows, 0);
        for (let j = 0; j < columns; j++, place += view[2]) staged[place] = values[source++];
      }
    }
    this.#matrices = scope.vector(precision, this.#length, 'dense matrices');
    scope.backend.write(this.#matrices, staged);
    return this.#matrices;
  }

  /** Reads the blocks up to `last`, and returns the function that takes a matrix from them. */
  async read(last: View): Promise<Take> {
    const data = await this.scope.backend.read(this.#matrices!, last[0] + this.batch * last[3]);
    return (view, rows, columns) => gather(data, view, zeros(rows, columns, this.batch));
  }

  /** Waits for the submits so far. */
  async drain(): Promise<void> {
    await this.scope.backend.read(this.#matrices!, 4);
  }
}

export type Take = (view: View, rows: number, columns: number) => Stack;

function gather(data: Data, view: View, stack: Stack): Stack {
  const { rows, columns, batch, values } = stack;
  for (let row = 0, target = 0; row < batch * rows; row++) {
    let place = at(view, Math.floor(row / rows), row % rows, 0);
    for (let j = 0; j < columns; j++, place += view[2]) values[target++] = data[place];
  }
  return stack;
}
