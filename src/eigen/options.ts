// Checks of the options that the eigensolvers share.
import { checkNumber, checkOptions, checkSupervision, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { checkPrecision } from '../base/precision.js';
import type { Grid } from '../discretisation/discretisation.js';
import { copyField, describePoint, type Samples } from '../discretisation/field.js';
import type { IterationOptions } from './types.js';
import type { Search } from './workshop.js';

/** `own` are the other keys that the options may have. */
export function checkIteration(options: IterationOptions, own: string[]): Omit<Search, 'count'> {
  checkOptions('options', options, [...own, 'precision', 'tolerance', 'maxIterations', 'signal', 'onProgress']);
  const { tolerance, maxIterations, signal, onProgress } = options;
  if (tolerance !== undefined)
    checkNumber('tolerance', tolerance, 'between 0 and 1', (value) => value > 0 && value < 1);
  if (maxIterations !== undefined) checkWholeNumber('maxIterations', maxIterations, 1);
  checkSupervision(options);
  return { precision: checkPrecision(options.precision), tolerance, maxIterations, signal, onProgress };
}

export function checkSearch(options: IterationOptions & { count: number; near?: number }, own: string[]): Search {
  const iteration = checkIteration(options, ['count', 'near', ...own]);
  if (options.near !== undefined) checkNumber('near', options.near);
  return { ...iteration, count: checkWholeNumber('count', options.count, 1) };
}

export function checkCount(count: number, unknowns: number): void {
  if (count <= unknowns) return;
  throw invalidInput(
    `count is ${count}, but there are only ${unknowns} unknowns, and as many eigenvalues. Ask for fewer.`,
  );
}

/** The density and its largest value. Only the points that `counts` must have one above 0. */
export function sampleDensity(
  grid: Grid,
  field: unknown,
  counts: (index: number) => boolean,
): { density: Samples; peak: number } {
  const density = copyField(grid, 'density', field === undefined ? 1 : field);
  if (typeof density === 'number')
    return { density, peak: checkNumber('density', density, 'above 0', (value) => value > 0) };
  let peak = 0;
  density.forEach((value, index) => {
    if (!counts(index)) return;
    if (!(value > 0)) throw invalidInput(`density is ${value} at ${describePoint(grid, index)}. It must be above 0.`);
    peak = Math.max(peak, value);
  });
  return { density, peak };
}
