import { checkOptions, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Engine } from './engine.js';
import type { EncodeOptions } from './types.js';

/** Up to this many default iterations are cheaper to run than to watch. */
const UNWATCHED = 2;

export function encodeSolve(engine: Engine, encoder: GPUCommandEncoder, options: EncodeOptions): void {
  const { backend, precision, points, transfer, system, encoding } = engine;
  if (!encoding) return backend.record(encoder, () => {});
  checkOptions('encode', options, ['rhs', 'solution', 'iterations']);
  const rhs = backend.wrap('rhs', options.rhs, precision, engine.rhsPoints);
  const solution = backend.wrap('solution', options.solution, precision, points);
  const { name, encodeIterations } = system.method;
  const { iterations = encodeIterations } = options;
  if (iterations === undefined) {
    throw invalidInput(`encode needs iterations for method '${name}'. Give a count.`);
  }
  const count = checkWholeNumber('iterations', iterations, 0);
  const watched = options.iterations === undefined && count > UNWATCHED;
  const { lane, iteration, request } = encoding;
  backend.record(encoder, () => {
    transfer.load(lane, { rhs, guess: solution, request }, watched);
    backend.guarded(lane.state, () => {
      iteration.start(watched);
      if (watched && transfer.dropGuess) {
        transfer.dropGuess(lane);
        iteration.start(watched);
      }
      iteration.run({ first: 0, count, watched });
    });
    iteration.finish?.();
    system.nullSpace?.removeMean(lane.x);
    transfer.store(lane, solution);
  });
}
