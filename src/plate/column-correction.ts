// Columns as a correction of low rank to the factor L·Lᵀ of the plate without them. With U their forms, k their
// stiffnesses and Y = L⁻¹·U, Woodbury's identity gives
//
//   (L·Lᵀ + U·k·Uᵀ)⁻¹ = L⁻ᵀ·(I − Y·S⁻¹·Yᵀ)·L⁻¹,   S = Yᵀ·Y + 1/k.
//
// A rigid column has 1/k = 0, and an anchor is taken away by its negative. Y is sparse, so the correction is four small
// products between the two sweeps of one solve.
//
// A force ρ along a stiff spring's form nearly all goes into the spring, and would cancel in that formula. So it is
// taken out beforehand, and enters as the spring's own deflection: Yᵀ·y becomes Yᵀ·y − ρ/k.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import type { Sweeps } from '../direct/inverse.js';
import { SumWriter } from '../direct/sum-writer.js';
import type { Grid } from '../discretisation/discretisation.js';
import { prepareCopy } from '../vectors/kernels.js';
import { wholeDot } from '../dense/lines.js';
import { constraintsOf } from './constraints.js';
import type { Plate } from './description.js';
import { tooIllConditioned, type PlateFactor } from './factor.js';
import { imagesOf, innerProduct, type Image } from './forward-image.js';
import type { Spring } from './matrix.js';
import { independentSprings, STIFF } from './springs.js';
import { prepareSubtraction } from './subtraction.js';

/** S⁻¹ = Wᵀ·diag(signs)·W, with W lower triangular. */
export interface Correction {
  terms: Spring[];
  images: Image[];
  inverseRows: Float64Array[];
  signs: number[];
  /** The largest deflection of an anchor's point under a unit force there, once the anchors are gone. */
  flexibility: number;
}

/** A pivot of mere rounding is raised to this share of its diagonal entry. */
const LEAST_PIVOT = 2 ** -48;

/** Cholesky's method by bordering. The anchors come last, and their pivots are negative if the columns hold the plate. */
export function* correctionOf(plate: Plate, base: PlateFactor): Steps<Correction> {
  const rigid = constraintsOf(plate).map((form) => ({ ...form, stiffness: Infinity }));
  const removed = base.anchors.map((anchor) => ({ ...anchor, stiffness: -anchor.stiffness }));
  const terms = [...rigid, ...independentSprings(plate), ...removed];
  const images = imagesOf(base, terms);
  const signs = terms.map(({ stiffness }) => Math.sign(stiffness));
  const inverseRows: Float64Array[] = [];
  for (const [m, { stiffness }] of terms.entries()) {
    const border = Float64Array.from({ length: m + 1 }, (_, n) => innerProduct(images[m], images[n]));
    const row = new Float64Array(m + 1);
    let pivot = border[m] + 1 / stiffness;
    inverseRows.forEach((earlier, n) => {
      const factor = wholeDot(earlier, border, n + 1);
      pivot -= signs[n] * factor * factor;
      for (let k = 0; k <= n; k++) row[k] -= signs[n] * factor * earlier[k];
    });
    if (stiffness < 0 && !(pivot < 0)) throw tooIllConditioned();
    const root = Math.sqrt(stiffness < 0 ? -pivot : Math.max(pivot, LEAST_PIVOT * border[m]));
    row[m] = 1;
    inverseRows.push(row.map((value) => value / root));
    yield;
  }
  const flexibilities = removed.map(({ stiffness }, n) => {
    const m = terms.length - removed.length + n;
    return inverseRows.slice(m).reduce((sum, row) => sum + (row[m] / stiffness) ** 2, 1 / stiffness);
  });
  return { terms, images, inverseRows, signs, flexibility: Math.max(0, ...flexibilities) };
}

/** z = (K with its springs)⁻¹·r under the rigid columns' constraints, to rounding. `z` may be `r`. */
export function prepareCorrectedSolve(
  scope: Scope,
  precision: Precision,
  { grid, unknowns, sweeps }: { grid: Grid; unknowns: number; sweeps: Sweeps },
  correction: Correction,
): (r: Vector, z: Vector) => void {
  const { terms } = correction;
  const stiff = [...terms.keys()].filter((m) => isStiff(terms[m]));
  const records = stiff.map((m) => sweeps.slots + m);
  const takeOut = prepareSubtraction(
    scope,
    precision,
    grid,
    stiff.map((m) => terms[m]),
    { records },
  );
  const copy = stiff.length > 0 && prepareCopy(scope, precision, grid.length);
  const products = terms.length > 0 ? writeProducts(scope, precision, correction, unknowns, sweeps.slots) : undefined;
  const slots = scope.vector(precision, (products ?? sweeps).slots);
  return (r, z) => {
    if (copy && r !== z) copy({ source: r, destination: z });
    takeOut(z, slots);
    sweeps.up(copy ? z : r, slots);
    products?.launches.forEach((launch) => launch(slots));
    sweeps.down(slots, z);
  };
}

const isStiff = ({ stiffness }: Spring) => stiffness > STIFF && stiffness < Infinity;

/** y −= Y·S⁻¹·(Yᵀ·y − ρ/k), for the y that begins at slot `y` and the ρ at `taken`, after which the slots are free. */
function writeProducts(scope: Scope, precision: Precision, correction: Correction, y: number, taken: number) {
  const { terms, images, inverseRows, signs } = correction;
  const count = images.length;
  const [gaps, halfway, forces, end] = [1, 2, 3, 4].map((n) => taken + n * count);
  const users = new Map<number, number[]>();
  let entries = 0;
  images.forEach((image, m) =>
    image.forEach((values, first) => {
      (users.get(first) ?? users.set(first, []).get(first)!).push(m);
      entries += values.length;
    }),
  );
  const writer = new SumWriter(scope, precision, end, 4 * entries + count * count);
  const stage = (target: number, addTerms: (m: number) => void) => {
    for (let m = 0; m < count; m++) {
      writer.begin(target + m);
      addTerms(m);
      writer.end();
    }
    writer.endStage();
  };
  stage(gaps, (m) => {
    images[m].forEach((values, first) => values.forEach((value, j) => writer.add(y + first + j, value)));
    if (isStiff(terms[m])) writer.add(taken + m, -1 / terms[m].stiffness);
  });
  stage(halfway, (m) => inverseRows[m].forEach((value, n) => writer.add(gaps + n, signs[m] * value)));
  stage(forces, (n) => inverseRows.forEach((row, m) => m >= n && writer.add(halfway + m, row[n])));
  for (const [first, columns] of users) {
    const blocks = columns.map((m) => images[m].get(first)!);
    for (let j = 0; j < blocks[0].length; j++) {
      writer.begin(y + first + j);
      writer.add(y + first + j, 1);
      columns.forEach((m, n) => writer.add(forces + m, -blocks[n][j]));
      writer.end();
    }
  }
  writer.endStage();
  writer.flush();
  return { launches: writer.launches, slots: writer.slots };
}
