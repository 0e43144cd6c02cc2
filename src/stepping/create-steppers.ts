import { uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkChoice, checkNumber, checkOptions } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { checkPrecision, type Precision } from '../base/precision.js';
import { gridOf } from '../discretisation/discretise.js';
import { copyField, describePoint, type Samples } from '../discretisation/field.js';
import type { PoissonProblem } from '../discretisation/types.js';
import { describePlate, isPlateProblem } from '../plate/description.js';
import type { PlateChanges, PlateProblem } from '../plate/types.js';
import { planAdi } from './adi.js';
import { planExplicit } from './explicit.js';
import { gridMedium } from './grid-medium.js';
import { planImplicit } from './implicit.js';
import { checkSize } from './machine.js';
import type { Medium } from './medium.js';
import { planNewmark } from './newmark.js';
import { plateMedium } from './plate-medium.js';
import { createStepper } from './stepper.js';
import type { HeatOptions, Stepper, TransientProblem, WaveOptions } from './types.js';

const SCHEMES = ['tr-bdf2', 'implicit-euler', 'crank-nicolson', 'explicit', 'adi'] as const;

const checkStep = (dt: unknown) => checkNumber('dt', dt, 'a finite number above 0', (value) => value > 0);

/** Above 0 and 1 by default, or with `mayVanish`, at least 0 and 0 by default. */
function checkMaterial({ grid }: Medium, name: string, field: unknown, mayVanish = false): Samples {
  const samples = copyField(grid, name, field === undefined ? Number(!mayVanish) : field);
  const values = typeof samples === 'number' ? [samples] : samples;
  const at = values.findIndex((value) => value < 0 || (value === 0 && !mayVanish));
  if (at < 0) return samples;
  const place = values === samples ? ` at ${describePoint(grid, at)}` : '';
  throw invalidInput(`${name} is ${values[at]}${place}. It must be ${mayVanish ? 'at least' : 'above'} 0.`);
}

/** A grid that is too large is refused before any field is sampled. */
function checkedGridMedium(context: Context, problem: TransientProblem, precision: Precision): Medium {
  const { size, dimensions } = gridOf(problem as PoissonProblem);
  checkSize(uncheckedBackendFor(context, precision), size.slice(0, dimensions), precision);
  return gridMedium(problem);
}

/**
 * Prepares time steps of capacity·u̇ − ∇·(k∇u) + c·u = source on a grid, from t = 0.
 *
 * @example
 * const stepper = await createHeatStepper(context, { grid: { size: [257, 257] } }, { dt: 1e-3, initial: 1 });
 * const { solution, time } = await stepper.advance(100);
 */
export async function createHeatStepper(
  context: Context,
  problem: TransientProblem,
  options: HeatOptions,
): Promise<Stepper> {
  checkOptions('options', options, ['dt', 'scheme', 'capacity', 'initial', 'precision']);
  const [dt, precision] = [checkStep(options.dt), checkPrecision(options.precision)];
  const { scheme = 'tr-bdf2', initial } = options;
  checkChoice('scheme', scheme, SCHEMES);
  const medium = checkedGridMedium(context, problem, precision);
  const capacity = checkMaterial(medium, 'capacity', options.capacity);
  const plan = (medium: Medium) => {
    if (scheme === 'explicit') return planExplicit(medium, dt, capacity);
    return scheme === 'adi' ? planAdi(medium, dt, capacity) : planImplicit(medium, scheme, dt, capacity);
  };
  return createStepper(context, medium, { dt, precision, plan }, { initial });
}

/**
 * Prepares time steps of density·(ü + damping·u̇) + A·u = source, from t = 0. Undamped, they keep the energy.
 *
 * @example
 * const pluck = (x, y) => Math.exp(-200 * ((x - 0.5) ** 2 + (y - 0.5) ** 2));
 * const drum = await createWaveStepper(context, { grid: { size: [257, 257] } }, { dt: 2e-3, initial: pluck });
 * const { solution, velocity } = await drum.advance(100);
 */
export function createWaveStepper(context: Context, problem: TransientProblem, options: WaveOptions): Promise<Stepper>;
/** The same for a plate, whose `density` is its mass per area, and whose source is a pressure. */
export function createWaveStepper(
  context: Context,
  problem: PlateProblem,
  options: WaveOptions,
): Promise<Stepper<PlateChanges>>;
export async function createWaveStepper(
  context: Context,
  problem: TransientProblem | PlateProblem,
  options: WaveOptions,
): Promise<Stepper<never>> {
  checkOptions('options', options, ['dt', 'density', 'damping', 'initial', 'velocity', 'precision']);
  const [dt, precision] = [checkStep(options.dt), checkPrecision(options.precision)];
  const medium = isPlateProblem(problem)
    ? plateMedium(describePlate(problem))
    : checkedGridMedium(context, problem, precision);
  const density = checkMaterial(medium, 'density', options.density);
  const damping = checkMaterial(medium, 'damping', options.damping, true);
  const plan = (medium: Medium) => planNewmark(medium, dt, density, damping);
  return createStepper(context, medium, { dt, precision, plan }, options);
}
