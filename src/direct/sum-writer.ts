// Lays out a solve as stages of independent sums, slots[target] = Σ value·slots[source], in the form that
// shaders/direct/sum.wgsl reads. The sources of a dense block's row are consecutive, so they are stored as runs.
import { bytesPerValue, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { sumsKernel } from './kernels.js';

/** The most values in one buffer. The host holds as many while it writes them. */
const CHUNK = 2 ** 23;
/** A longer sum is cut into pieces, so that a dense row does not hold up its stage. */
const MOST_TERMS = 8192;
const MOST_RUNS = 512;
const WORKGROUP = 64;

type Chunk = Partial<Record<'sums' | 'runs' | 'values', Vector>>;

export class SumWriter {
  /** One for each dispatch, in order. */
  readonly launches: ((slots: Vector) => void)[] = [];
  /** The slots in use, with those that pieces take. */
  slots: number;
  readonly #scope: Scope;
  readonly #precision: Precision;
  readonly #longest: number;
  readonly #values: Float64Array;
  readonly #runs: Uint32Array;
  readonly #sums: Uint32Array;
  #chunk: Chunk = {};
  #valueCount = 0;
  #runCount = 0;
  #sumCount = 0;
  /** The counts at the start of the open dispatch, and of the open sum. */
  #launched = { values: 0, runs: 0, sums: 0 };
  #firstValue = 0;
  #firstRun = 0;
  #nextSource = -1;
  #target = 0;
  /** The sums of this stage that were cut, each with the slots of its further pieces. */
  #pieces = new Map<number, number[]>();
  #owner = 0;

  /** `expectedTerms` only sizes the host's arrays. */
  constructor(scope: Scope, precision: Precision, slots: number, expectedTerms: number) {
    const capacity = Math.floor(Math.min(CHUNK, scope.backend.maxVectorBytes / 8 - 4, expectedTerms + 8 * MOST_TERMS));
    this.#scope = scope;
    this.#precision = precision;
    this.slots = slots;
    this.#longest = Math.min(MOST_TERMS, capacity >> 2);
    this.#values = new Float64Array(capacity);
    this.#runs = new Uint32Array(capacity);
    this.#sums = new Uint32Array(capacity);
  }

  begin(target: number): void {
    this.#open((this.#owner = target));
  }

  add(source: number, value: number): void {
    if (value === 0) return;
    if (this.#valueCount - this.#firstValue === this.#longest || this.#runCount - this.#firstRun === MOST_RUNS)
      this.#cut();
    if (source !== this.#nextSource) {
      this.#runs[2 * this.#runCount] = source;
      this.#runs[2 * this.#runCount++ + 1] = 0;
    }
    this.#runs[2 * this.#runCount - 1]++;
    this.#values[this.#valueCount++] = value;
    this.#nextSource = source + 1;
  }

  end(): void {
    const head = 4 * this.#sumCount++;
    this.#sums[head] = this.#target;
    this.#sums[head + 1] = this.#firstValue;
    this.#sums[head + 2] = this.#firstRun;
    this.#sums[head + 3] = this.#runCount;
  }

  /** Later sums may read the results of those so far. */
  endStage(): void {
    this.#endDispatch();
    const pieces = this.#pieces;
    if (pieces.size === 0) return;
    this.#pieces = new Map();
    for (const [target, slots] of pieces) {
      this.begin(target);
      for (const slot of [target, ...slots]) this.add(slot, 1);
      this.end();
    }
    this.endStage();
  }

  /** Uploads what has been written. */
  flush(): void {
    this.#endDispatch();
    this.#chunk.sums = this.#scope.upload('u32', this.#sums.subarray(0, 4 * this.#sumCount));
    this.#chunk.runs = this.#scope.upload('u32', this.#runs.subarray(0, 2 * this.#runCount));
    this.#chunk.values = this.#scope.upload(this.#precision, this.#values.subarray(0, this.#valueCount));
    this.#chunk = {};
    this.#valueCount = this.#runCount = this.#sumCount = 0;
    this.#launched = { values: 0, runs: 0, sums: 0 };
  }

  #open(target: number): void {
    const longest = this.#longest;
    const needed = Math.max(this.#valueCount + longest, 2 * (this.#runCount + longest), 4 * (this.#sumCount + 1));
    if (needed > this.#values.length) this.flush();
    this.#target = target;
    this.#firstValue = this.#valueCount;
    this.#firstRun = this.#runCount;
    this.#nextSource = -1;
  }

  #cut(): void {
    this.end();
    if (!this.#pieces.has(this.#owner)) this.#pieces.set(this.#owner, []);
    this.#pieces.get(this.#owner)!.push(this.slots);
    this.#open(this.slots++);
  }

  #endDispatch(): void {
    const first = this.#launched.sums;
    const count = this.#sumCount - first;
    if (count === 0) return;
    const terms = this.#valueCount - this.#launched.values;
    const meanRun = terms / Math.max(1, this.#runCount - this.#launched.runs);
    // Where barriers are cheap, a team as wide as a run shares each sum, and its loads coalesce.
    const widest = this.#scope.backend.tuning.workgroupMemory ? WORKGROUP : 1;
    const team = Math.min(widest, 2 ** Math.round(Math.log2(Math.max(1, meanRun))));
    const threads = count * team;
    const kernel = sumsKernel(team > 1, (terms * bytesPerValue(this.#precision)) / threads);
    const params = { first, count, team, threads };
    const launch = this.#scope.kernel(kernel, this.#precision, params);
    const chunk = this.#chunk;
    this.launches.push((slots) => launch({ ...chunk, slots }));
    this.#launched = { values: this.#valueCount, runs: this.#runCount, sums: this.#sumCount };
  }
}
