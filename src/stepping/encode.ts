import { checkOptions, checkWholeNumber } from '../base/checks.js';
import { invalidInput, unsupported } from '../base/errors.js';
import type { Machine } from './machine.js';
import { recordSteadySteps } from './steps.js';
import type { StepEncodeOptions } from './types.js';

/** Returns the number of steps. */
export function encodeSteps(machine: Machine, encoder: GPUCommandEncoder, options: StepEncodeOptions): number {
  const { backend, precision, medium, ports, journal } = machine;
  // The CPU refuses.
  if (backend.tuning.immediate) backend.record(encoder, () => {});
  checkOptions('encode', options, ['steps', 'source', 'output', 'iterations', 'report']);
  const steps = checkWholeNumber('steps', options.steps, 0);
  const wrap = (name: 'source' | 'output') => backend.wrap(name, options[name], precision, medium.grid.points);
  const source = options.source === undefined ? undefined : { vector: wrap('source') };
  const output = wrap('output');
  const report = options.report === undefined ? undefined : backend.wrap('report', options.report, 'f32', 4);
  if (report && (options.report === options.source || options.report === options.output)) {
    throw invalidInput('report is also given as source or output. Give it a buffer of its own.');
  }
  const settles = options.iterations === undefined;
  const iterations = settles ? machine.usualIterations : checkWholeNumber('iterations', options.iterations, 0);
  if (medium.varying) {
    throw unsupported(
      `encode cannot follow ${medium.varying}, a function that may read the time. ` +
        'Use advance, or give the value as a GPUBuffer and call encodeUpdate.',
    );
  }
  const maySkip = Boolean(source ?? medium.live);
  let left = steps;
  backend.record(encoder, () => {
    const load = ports.takeSource(source)();
    recordSteadySteps(machine, load, { iterations, settles, judged: !!report }, () => left-- > 0, maySkip);
    const { u } = machine;
    ports.deliver(u, output);
    if (report) journal.measure(u);
    if (report || maySkip) journal.close(report);
  });
  return steps;
}
