import { formatNumber } from '../common/format.js';
import { edgesOf, MATERIALS, SIDE, type Scene } from './scene.js';

/** A plate's rigidity D in D∇⁴w = q, or a membrane's tension T in −T∇²w = q. */
export function stiffness({ model, material, thickness, stretch }: Scene): number {
  const { youngsModulus, poissonRatio } = MATERIALS[material];
  return model === 'plate'
    ? (youngsModulus * thickness ** 3) / (12 * (1 - poissonRatio ** 2))
    : (youngsModulus * stretch * thickness) / (1 - poissonRatio);
}

/** The centre deflection of a unit square of unit stiffness, by its two pairs of opposite edges. */
const TEXTBOOK: Record<string, { pressure: number; centreForce?: number } | undefined> = {
  'clamped, clamped': { pressure: 0.00126532, centreForce: 0.005612 },
  'clamped, simply-supported': { pressure: 0.00191714, centreForce: 0.00704 },
  'simply-supported, simply-supported': { pressure: 0.00406235, centreForce: 0.0116008 },
  'held, held': { pressure: 0.07367135 },
  'free, held': { pressure: 1 / 8 },
};

/** The largest deflection from the series solutions, or why they do not give it. */
export function textbookDeflection(scene: Scene): number | string {
  const [left, right, front, back] = edgesOf(scene);
  const known = left === right && front === back && TEXTBOOK[[left, front].sort().join(', ')];
  if (!known) return 'needs opposite edges alike';
  const loads = scene.loads.filter(({ force }) => force !== 0);
  if (loads.length && !known.centreForce) return 'unbounded at a point load';
  if (loads.some(({ x, y }) => x !== SIDE / 2 || y !== SIDE / 2)) return 'needs a load at the centre';
  const force = loads.reduce((sum, load) => sum + load.force, 0);
  // Opposed loads move the largest deflection away from the centre.
  if (force * scene.pressure < 0) return 'needs loads of one sign';
  const perUnitSide = known.pressure * scene.pressure * SIDE ** 2 + (known.centreForce ?? 0) * force;
  if (perUnitSide === 0) return 'needs a load';
  return (perUnitSide * (scene.model === 'plate' ? SIDE ** 2 : 1)) / stiffness(scene);
}

/** Linear theory leaves out the stretching that a deflection causes. This says when that matters. */
export function linearityWarning({ model, thickness, stretch }: Scene, deflection: number): string | undefined {
  if (model === 'plate') {
    const ratio = Math.abs(deflection) / thickness;
    if (ratio <= 0.5) return undefined;
    return (
      `The deflection is ${formatNumber(ratio, 2)} times the thickness, and linear theory holds up to about half of it. ` +
      'A real plate would stretch, and deflect less than this.'
    );
  }
  // A parabola of sag w is longer than its chord by a fraction (8/3)(w/a)².
  const ratio = ((8 / 3) * (deflection / SIDE) ** 2) / stretch;
  if (ratio <= 0.1) return undefined;
  return (
    `The sag adds about ${formatNumber(100 * ratio, 2)} % to the tension, which linear theory takes as constant. ` +
    'A real membrane would deflect less than this.'
  );
}
