// Between the caller's dense data and a stepper's padded vectors.
import type { Scope, Vector } from '../backend/backend.js';
import { shareOf } from '../backend/tuning.js';
import type { Entries } from '../base/arrays.js';
import { exponentOf, timesPowerOfTwo, type Precision } from '../base/precision.js';
import { FACT } from '../grid/live/facts.js';
import { storeKernel } from '../solver/transfer-kernels.js';
import { prepareScatter, wordsOf } from '../solver/transfer.js';
import { prepareClear } from '../vectors/kernels.js';
import { admitKernel } from './journal-kernels.js';
import { gatherKernel } from './kernels.js';
import type { Body, Medium } from './medium.js';

/** Dense values: a caller's buffer, or the host's. */
export type Dense = { vector: Vector } | { values: ArrayLike<number> };

/** Host data and lists are written at once, so submit the work that reads them before they are written again. */
export interface Ports {
  /** Returns the work that sets `state` to these values at the unknowns. */
  take(dense: Dense, state: Vector): () => void;
  /** Returns the work that gives the load w·source / unit + lift. */
  takeSource(source?: Dense): () => Vector;
  /** Returns the work that makes these entries the lift. */
  takeLift(lift: Entries): () => void;
  takeHeld(held: Entries): void;
  /** Work that halts the steps if a field in a buffer is invalid. */
  admit(): void;
  /** Work that reads the fields in buffers again. A point that is freed starts from the value that it had. */
  reread(u: Vector, others: Vector[]): void;
  /** Work that fills a caller's buffer, held values included. */
  deliver(state: Vector, output: Vector): void;
  /** The unknowns in the working precision, and 0 elsewhere, after the submits so far. */
  read(state: Vector): Promise<Float32Array | Float64Array>;
}

interface Setting {
  scope: Scope;
  precision: Precision;
  delivered: Precision;
  body: Body;
  medium: Medium;
  gate: Vector;
}

export function createPorts({ scope, precision, delivered, body, medium, gate }: Setting): Ports {
  const { backend } = scope;
  const { size, pitch, margin, rowScale } = body.layout;
  const { points, length } = medium.grid;
  const rows = shareOf(backend.tuning, length / 4, backend.tuning.rows);
  const threads = (pitch / 4) * Math.ceil((size[1] * size[2]) / rows);
  const shape = { threads, rows, again: false, size, margin, rowGroups: pitch / 4, factor: 0, SCALED: !!rowScale };
  const staging = scope.vector(precision, points, 'dense data of a stepper');
  const [lift, load] = ['lift', 'load'].map((name) => scope.vector(precision, length, name));

  const shares = body.weights && scope.upload(precision, body.weights, 'weights');
  const exponent = -exponentOf(medium.unit);
  const perUnit = scope.upload(precision, [1 / timesPowerOfTwo(medium.unit, exponent), exponent]);
  const asGiven = scope.upload(precision, [1, 0]);
  const [gatherState, gatherLoad] = [false, true].map((LOAD) => {
    const [ofHost, ofCaller] = [precision, delivered].map((format) =>
      scope.kernel(gatherKernel, precision, { ...shape, LOAD, WEIGHTED: LOAD && !!shares, WORDS: wordsOf(format) }),
    );
    return (dense: Dense | { staged: true }, padded: Vector) => {
      const shared = { rowScale, ...(LOAD && { lift, shares }), padded, gate };
      if ('vector' in dense) return () => ofCaller({ ...shared, dense: dense.vector, scaling: perUnit });
      // The host divides, since f itself need not fit f32.
      if ('values' in dense)
        backend.write(
          staging,
          LOAD ? new Float64Array(dense.values).map((value) => value / medium.unit) : dense.values,
        );
      return () => ofHost({ ...shared, dense: staging, scaling: asGiven });
    };
  });
  const [store, storeNarrow] = [false, delivered !== precision].map((NARROW) =>
    scope.kernel(storeKernel, precision, { ...shape, NARROW }),
  );
  const room = medium.room();
  const liftList = prepareScatter(scope, precision, undefined, true, room.lift);
  const heldList = prepareScatter(scope, delivered, undefined, false, room.held);
  const clear = prepareClear(scope, precision, length);
  const { fields } = body;
  const admit = fields && scope.kernel(admitKernel, 'f32', { threads: 1, slot: FACT.invalid });
  const masksMove = medium.live && (medium.live.buffers.solid ?? medium.live.buffers.where);
  const takeStaged = (padded: Vector) => gatherState({ staged: true }, padded)();

  return {
    admit: () => admit?.({ facts: fields!.facts, gate }),
    reread(u, others) {
      if (!fields) return;
      if (!masksMove) fields.update();
      else {
        store({ state: gate, x: u, output: staging });
        fields.putHeld(staging);
        fields.update();
        takeStaged(u);
        for (const x of others) {
          store({ state: gate, x, output: staging });
          takeStaged(x);
        }
      }
      clear(lift);
      fields.addLift({ state: gate, b: lift });
    },
    take(dense, state) {
      const gather = gatherState(dense, state);
      return () => (gather(), body.project?.(state));
    },
    takeSource(source) {
      const gather = source && gatherLoad(source, load);
      return () => (gather ? (gather(), load) : lift);
    },
    takeLift(entries) {
      liftList.fill(entries);
      return () => (clear(lift), liftList.run({ state: gate }, lift));
    },
    takeHeld: heldList.fill,
    deliver(x, output) {
      storeNarrow({ state: gate, x, output });
      heldList.run({ state: gate }, output);
      fields?.putHeld(output);
    },
    async read(x) {
      const stored = backend.submit(() => store({ state: gate, x, output: staging }));
      return (await Promise.all([backend.read(staging), stored]))[0] as Float32Array | Float64Array;
    },
  };
}
