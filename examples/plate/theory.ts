import { formatNumber } from '../common/format.js';
import { edgesOf, MATERIALS, partsOf, type Scene } from './scene.js';

/** A plate's rigidity D in D∇⁴w = q, or a membrane's tension T in −T∇²w = q. */
export function stiffness({ model, material, thickness, stretch }: Scene): number {
  const { youngsModulus, poissonRatio } = MATERIALS[material];
  return model === 'plate'
    ? (youngsModulus * thickness ** 3) / (12 * (1 - poissonRatio ** 2))
    : (youngsModulus * stretch * thickness) / (1 - poissonRatio);
}

const GRAVITY = 9.81;

export const massPerArea = ({ material, thickness }: Scene) => MATERIALS[material].density * thickness;
export const uniformLoad = (scene: Scene) => scene.pressure + (scene.ownWeight ? GRAVITY * massPerArea(scene) : 0);

/** The centre deflection of a unit square of unit stiffness, by its two pairs of opposite edges. */
const SQUARES: Record<string, { pressure: number; centreForce?: number } | undefined> = {
  'clamped, clamped': { pressure: 0.00126532, centreForce: 0.005612 },
  'clamped, simply-supported': { pressure: 0.00191714, centreForce: 0.00704 },
  'simply-supported, simply-supported': { pressure: 0.00406235, centreForce: 0.0116008 },
  'held, held': { pressure: 0.07367135 },
};

/** The largest deflection of a unit beam or string under a unit load, by its two ends. */
const BEAMS: Record<string, number | undefined> = {
  'clamped, free': 1 / 8,
  'clamped, guided': 1 / 24,
  'clamped, clamped': 1 / 384,
  'clamped, simply-supported': 0.00541612,
  'guided, simply-supported': 5 / 24,
  'simply-supported, simply-supported': 5 / 384,
  'held, held': 1 / 8,
  'free, held': 1 / 2,
};

const pair = (...edges: string[]) => edges.sort().join(', ');

/** `exact` is false for a beam's value where the plate only resembles one. */
export interface Textbook {
  value: number;
  exact: boolean;
}

/** A sheet that spans one way, between sides that are both free or both guided. */
function asBeam(scene: Scene): Textbook | undefined {
  const [left, right, front, back] = edgesOf(scene);
  const ways = [
    { ends: pair(left, right), sides: pair(front, back), span: scene.width },
    { ends: pair(front, back), sides: pair(left, right), span: scene.depth },
  ];
  const way = ways.find(({ ends, sides }) => BEAMS[ends] && ['free, free', 'guided, guided'].includes(sides));
  if (!way) return undefined;
  const isPlate = scene.model === 'plate';
  const value = (BEAMS[way.ends]! * uniformLoad(scene) * way.span ** (isPlate ? 4 : 2)) / stiffness(scene);
  const exact = !isPlate || way.sides !== 'free, free';
  // A beam's E·I is D·(1 − ν²) for each unit of its breadth.
  return { value: exact ? value : value / (1 - MATERIALS[scene.material].poissonRatio ** 2), exact };
}

/** The largest deflection from beam theory or the series solutions, or why they do not give it. */
export function textbookDeflection(scene: Scene): Textbook | string {
  if (partsOf(scene, 'column').length + partsOf(scene, 'hole').length) return 'not with columns or holes';
  const loads = partsOf(scene, 'load').filter(({ force }) => force !== 0);
  const pressure = uniformLoad(scene);
  if (!loads.length && !pressure) return 'needs a load';
  if (loads.length && scene.model === 'membrane') return 'unbounded at a point load';
  const beam = asBeam(scene);
  if (beam) return loads.length ? 'needs a uniform load' : beam;
  const [left, right, front, back] = edgesOf(scene);
  const known = left === right && front === back && SQUARES[pair(left, front)];
  if (!known) return 'not for these edges';
  const side = scene.width;
  if (side !== scene.depth) return 'needs a square';
  if (loads.some(({ x, y }) => x !== side / 2 || y !== side / 2)) return 'needs a load at the centre';
  const force = loads.reduce((sum, load) => sum + load.force, 0);
  // Opposed loads move the largest deflection away from the centre.
  if (force * pressure < 0) return 'needs loads of one sign';
  const perUnitSide = known.pressure * pressure * side ** 2 + (known.centreForce ?? 0) * force;
  if (perUnitSide === 0) return 'needs a load';
  return { value: (perUnitSide * (scene.model === 'plate' ? side ** 2 : 1)) / stiffness(scene), exact: true };
}

/** Thin-plate theory leaves out the deflection by shear. This says when that matters. */
export const thicknessWarning = ({ model, thickness, width, depth }: Scene) =>
  model === 'plate' && thickness > Math.min(width, depth) / 10
    ? 'The thickness is over a tenth of the shorter side. Thin-plate theory leaves out shear, so a real plate would be softer.'
    : undefined;

/** Linear theory leaves out the stretching that a deflection causes. This says when that matters. */
export function linearityWarning(scene: Scene, deflection: number): string | undefined {
  const { model, thickness, stretch, width, depth } = scene;
  if (model === 'plate') {
    const ratio = Math.abs(deflection) / thickness;
    if (ratio <= 0.5) return undefined;
    return (
      `The deflection is ${formatNumber(ratio, 2)} times the thickness, and linear theory holds up to about half of it. ` +
      'A real plate may stretch, and deflect less than this.'
    );
  }
  // A parabola of sag w is longer than its chord by a fraction (8/3)(w/a)².
  const ratio = ((8 / 3) * (deflection / Math.min(width, depth)) ** 2) / stretch;
  if (ratio <= 0.1) return undefined;
  return (
    `The sag adds about ${formatNumber(100 * ratio, 2)} % to the tension, which linear theory takes as constant. ` +
    'A real membrane would deflect less than this.'
  );
}
