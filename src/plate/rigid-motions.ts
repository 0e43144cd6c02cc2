// The motions that cost a plate no energy. Each is a plane on every piece, so they are found from the geometry alone:
// whatever holds the plate restrains the planes' coefficients, and the motions are orthogonal to all those restraints.
import { invalidInput } from '../base/errors.js';
import { sampleAt } from '../discretisation/field.js';
import { guidedStep, isUnknown, type Body } from './body.js';
import { columnsOf } from './columns.js';
import type { Plate } from './description.js';
import { heightAt, piecesOf, type Piece, type Pieces } from './pieces.js';
import { IN_SPAN, Span } from './span.js';

interface Restraints extends Pieces {
  span: Span;
  /** Three coefficients of one piece among those of all. */
  embed(piece: number, coefficients: number[]): number[];
}

const [HEIGHT, SLOPE_X, SLOPE_Y] = [0, 1, 2].map((n) => [0, 1, 2].map((m) => Number(m === n)));

const heightOf = (piece: Piece, at: number, nx: number) => heightAt(piece, at % nx, Math.floor(at / nx));

const withoutColumns = new WeakMap<Body, Restraints>();

/** Those of the edges, the masks, the foundation and the hinges. */
function ownRestraints(plate: Plate): Restraints {
  const body = plate.body();
  if (withoutColumns.has(body)) return withoutColumns.get(body)!;
  const [nx] = plate.grid.size;
  const parts = piecesOf(body);
  const { pieces, hinges } = parts;
  const embed = (piece: number, coefficients: number[]) =>
    Array.from({ length: 3 * pieces.length }, (_, n) => coefficients[n - 3 * piece] ?? 0);
  const span = new Span();
  pieces.forEach((piece, n) => {
    const own = new Span();
    for (const at of piece.points) {
      if (body.held[at] || sampleAt(plate.foundation, at) > 0) own.add(heightOf(piece, at, nx));
      if (body.clamped[at] || guidedStep(body, at, 0)) own.add(SLOPE_X);
      if (body.clamped[at] || guidedStep(body, at, 1)) own.add(SLOPE_Y);
    }
    span.basis.push(...own.basis.map((restraint) => embed(n, restraint)));
  });
  for (const { at, between } of hinges) {
    const [first, second] = between.map((n) => embed(n, heightOf(pieces[n], at, nx)));
    span.add(first.map((value, n) => value - second[n]));
  }
  return withoutColumns.set(body, { ...parts, span, embed }).get(body)!;
}

function allRestraints(plate: Plate): Restraints {
  const own = ownRestraints(plate);
  const span = new Span(own.span.basis);
  for (const { cell, place } of columnsOf(plate)) {
    const piece = own.pieceOf[cell];
    span.add(own.embed(piece, heightAt(own.pieces[piece], place[0], place[1])));
  }
  return { ...own, span };
}

/** Restrains each piece by the `candidates` that do the most, until none does anything. Returns the choices. */
function complete({ pieces, span, embed }: Restraints, candidates: (piece: number) => number[][]) {
  const grown = new Span(span.basis);
  return pieces.flatMap((_, piece) => {
    const chosen: { piece: number; index: number; motion: number[] }[] = [];
    if (grown.basis.length === 3 * pieces.length) return chosen;
    const vectors = candidates(piece).map((coefficients) => embed(piece, coefficients));
    for (;;) {
      const distances = vectors.map((vector) => grown.distance(vector));
      const index = distances.indexOf(Math.max(...distances));
      if (!grown.add(vectors[index])) return chosen;
      chosen.push({ piece, index, motion: grown.basis.at(-1)! });
    }
  });
}

const motionsOf = (restraints: Restraints) => complete(restraints, () => [HEIGHT, SLOPE_X, SLOPE_Y]);

/** A basis of the deflections of no energy, by dense index. */
export function rigidMotions(plate: Plate): Float64Array[] {
  const restraints = allRestraints(plate);
  const { size, points } = plate.grid;
  return motionsOf(restraints).map(({ motion }) => {
    const w = new Float64Array(points);
    restraints.pieces.forEach((piece, n) => {
      for (const at of piece.points.filter((at) => isUnknown(plate.body(), at))) {
        w[at] = heightOf(piece, at, size[0]).reduce((sum, factor, k) => sum + factor * motion[3 * n + k], 0);
      }
    });
    return w;
  });
}

/** The fewest points, far apart, at which springs would keep the plate from moving if it had no columns. */
export function anchorsOf(plate: Plate): number[] {
  const restraints = ownRestraints(plate);
  const [nx] = plate.grid.size;
  const corners = restraints.pieces.map(({ points }) =>
    [-1, 1].flatMap((x) =>
      [-1, 1].map((y) => {
        const reach = (at: number) => x * (at % nx) + y * Math.floor(at / nx);
        return points.reduce((best, at) => (reach(at) > reach(best) ? at : best));
      }),
    ),
  );
  // Those of a diagonal band may lie on one line, and a cell's corners never do.
  const candidates = corners.map((far, n) => [...far, ...restraints.pieces[n].points.slice(0, 4)]);
  const heights = (n: number) => candidates[n].map((at) => heightOf(restraints.pieces[n], at, nx));
  return complete(restraints, heights).map(({ piece, index }) => candidates[piece][index]);
}

/** Throws, naming a motion, if the plate has any. */
export function checkHeld(plate: Plate): void {
  const restraints = allRestraints(plate);
  const { pieces, hinges, span, embed } = restraints;
  const motions = motionsOf(restraints);
  if (motions.length === 0) return;
  const { piece: n, motion } = motions[0];
  const piece = pieces[n];
  const freedoms = motions.filter((found) => found.piece === n).length;
  const rises = span.distance(embed(n, HEIGHT)) > 1 - IN_SPAN;
  const rotation = () => `rotate about ${axisOf(plate, piece, motion.slice(3 * n, 3 * n + 3))}`;
  const how = rises ? `translate up and down${freedoms > 1 ? ', and tilt or rotate' : ''}` : rotation();
  const hinge = hinges.find(({ between }) => between.includes(n));
  const where = (at: number) => positionOf(plate, [at % plate.grid.size[0], Math.floor(at / plate.grid.size[0])]);
  const joint = hinge ? `is joined only by a hinge at a point, ${where(hinge.at)}` : 'is cut loose from the rest';
  const subject =
    pieces.length === 1 ? 'The plate' : `The piece with a corner at ${where(piece.points[0])} ${joint}, and`;
  throw invalidInput(
    `${subject} can move as a rigid body: it can ${how}. ` +
      'Clamp it, hold it at three points that are not in a line, or give it a foundation.',
  );
}

function coordinatesOf({ grid }: Plate, place: number[]): number[] {
  const rounded = (steps: number) => Math.round(steps * 1e6) / 1e6;
  return place.map((steps, axis) => Number((grid.origin[axis] + rounded(steps) * grid.spacing[axis]).toPrecision(6)));
}

const positionOf = (plate: Plate, place: number[]) => `(${coordinatesOf(plate, place).join(', ')})`;

/** Words for the line on which a piece's plane is 0. */
function axisOf(plate: Plate, { centre, extent }: Piece, [a, b, c]: number[]): string {
  const slope = Math.hypot(b, c);
  if (slope <= IN_SPAN) return 'its hinges';
  const placeAt = (t: number) =>
    [(-a * b) / slope - t * c, (-a * c) / slope + t * b].map((u, axis) => centre[axis] + (u / slope) * extent[axis]);
  const [x, y] = coordinatesOf(plate, placeAt(0));
  if (Math.abs(c) <= IN_SPAN * slope) return `the line x = ${x}`;
  if (Math.abs(b) <= IN_SPAN * slope) return `the line y = ${y}`;
  return `the line through ${positionOf(plate, placeAt(0))} and ${positionOf(plate, placeAt(Math.SQRT1_2))}`;
}
