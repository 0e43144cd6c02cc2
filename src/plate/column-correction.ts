// Columns as a correction of low rank to the factor L·Lᵀ of the plate without them. With U their forms, k their
// stiffnesses and Y = L⁻¹·U, Woodbury's identity gives
//
//   (L·Lᵀ + U·k·Uᵀ)⁻¹ = L⁻ᵀ·(I − Y·S⁻¹·Yᵀ)·L⁻¹,   S = Yᵀ·Y + 1/k.
//
// A rigid column has 1/k = 0, and an anchor is taken away by its negative. Y is sparse, so the correction is four small
// products between the two sweeps of one solve.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { SumWriter } from '../direct/sum-writer.js';
import { constraintsOf, springsOf } from './constraints.js';
import type { Plate } from './description.js';
import { tooIllConditioned, type PlateFactor } from './factor.js';
import { imagesOf, innerProduct, type Image } from './forward-image.js';

/** S⁻¹ = Wᵀ·diag(signs)·W, with W lower triangular. */
export interface Correction {
  images: Image[];
  inverseRows: Float64Array[];
  signs: number[];
  /** The largest deflection of an anchor's point under a unit force there, once the anchors are gone. */
  flexibility: number;
}

/** Stiff springs in one place leave a pivot of mere rounding, which is raised to this share of its diagonal entry. */
const LEAST_PIVOT = 2 ** -48;

const dot = (a: Float64Array, b: Float64Array, length: number) => {
  let sum = 0;
  for (let n = 0; n < length; n++) sum += a[n] * b[n];
  return sum;
};

/** Cholesky's method by bordering. The anchors come last, and their pivots are negative if the columns hold the plate. */
export function* correctionOf(plate: Plate, base: PlateFactor): Steps<Correction> {
  const rigid = constraintsOf(plate).map((form) => ({ ...form, stiffness: Infinity }));
  const removed = base.anchors.map((anchor) => ({ ...anchor, stiffness: -anchor.stiffness }));
  const terms = [...rigid, ...springsOf(plate), ...removed];
  const images = imagesOf(base, terms);
  const signs = terms.map(({ stiffness }) => Math.sign(stiffness));
  const inverseRows: Float64Array[] = [];
  for (const [m, { stiffness }] of terms.entries()) {
    const border = Float64Array.from({ length: m + 1 }, (_, n) => innerProduct(images[m], images[n]));
    const row = new Float64Array(m + 1);
    let pivot = border[m] + 1 / stiffness;
    inverseRows.forEach((earlier, n) => {
      const factor = dot(earlier, border, n + 1);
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
  return { images, inverseRows, signs, flexibility: Math.max(0, ...flexibilities) };
}

/** y −= Y·S⁻¹·Yᵀ·y, for the y that begins at slot `y`. The slots from `free` on are unused so far. */
export function prepareCorrection(
  scope: Scope,
  precision: Precision,
  { images, inverseRows, signs }: Correction,
  { y, free }: { y: number; free: number },
): { slots: number; run(slots: Vector): void } {
  const count = images.length;
  if (count === 0) return { slots: free, run() {} };
  const [gaps, halfway, forces] = [free, free + count, free + 2 * count];
  const users = new Map<number, number[]>();
  let entries = 0;
  images.forEach((image, m) =>
    image.forEach((values, first) => {
      (users.get(first) ?? users.set(first, []).get(first)!).push(m);
      entries += values.length;
    }),
  );
  const writer = new SumWriter(scope, precision, free + 3 * count, 4 * entries + count * count);
  const stage = (target: number, addTerms: (m: number) => void) => {
    for (let m = 0; m < count; m++) {
      writer.begin(target + m);
      addTerms(m);
      writer.end();
    }
    writer.endStage();
  };
  stage(gaps, (m) => images[m].forEach((values, first) => values.forEach((v, j) => writer.add(y + first + j, v))));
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
  const { launches, slots } = writer;
  return { slots, run: (vector) => launches.forEach((launch) => launch(vector)) };
}
