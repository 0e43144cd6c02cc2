import { checkOptions, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Engine } from './engine.js';
import { recordCertificate } from './live.js';
import type { EncodeOptions } from './types.js';

/** Up to this many default iterations are cheaper to run than to watch. */
const UNWATCHED = 2;

export function encodeSolve(engine: Engine, encoder: GPUCommandEncoder, options: EncodeOptions): void {
  const { backend, precision, points, transfer, system, encoding } = engine;
  if (!encoding) return backend.record(encoder, () => {});
  checkOptions('encode', options, ['rhs', 'solution', 'iterations', 'report']);
  const rhs = backend.wrap('rhs', options.rhs, precision, engine.rhsPoints);
  const solution = backend.wrap('solution', options.solution, precision, points);
  const { name, encodeIterations } = system.method;
  const { iterations = encodeIterations } = options;
  if (iterations === undefined) {
    throw invalidInput(`encode needs iterations for method '${name}'. Give a count.`);
  }
  const count = checkWholeNumber('iterations', iterations, 0);
  const report = options.report === undefined ? undefined : backend.wrap('report', options.report, 'f32', 4);
  if (report && (options.report === options.rhs || options.report === options.solution)) {
    throw invalidInput('report is also given as rhs or solution. Give it a buffer of its own.');
  }
  const settles = options.iterations === undefined;
  const watched = report !== undefined || (settles && count > UNWATCHED);
  const { lane, iteration } = encoding;
  const request = settles ? encoding.settling : encoding.counted;
  backend.record(encoder, () => {
    if (report) recordCertificate(engine);
    transfer.load(lane, { rhs, guess: solution, request }, watched);
    backend.guarded(lane.state, () => {
      iteration.start(watched, settles ? 'cold' : 'warm');
      if (settles && watched && transfer.dropGuess) {
        transfer.dropGuess(lane);
        iteration.start(watched);
      }
      iteration.run({ first: 0, count, watched });
    });
    iteration.finish?.();
    system.nullSpace?.removeMean(lane.x);
    transfer.store(lane, solution);
    if (!report) return;
    if (system.method.rule.kind !== 'correction') iteration.check?.();
    engine.assessment.run(lane, iteration.trialStep, report);
  });
}
