// Lagrange elements on a triangle, in barycentric coordinates l₀, l₁, l₂, and the rules that integrate over it.
// Nodes 0 to 2 are the corners. Node 3 + k of a quadratic element is the middle of the side from corner k to k + 1.

export type Order = 1 | 2;

/** An element's shape functions at one place in it. */
export interface Place {
  barycentric: number[];
  shapes: number[];
  /** ∂shape/∂lₖ, three for each shape function. */
  slopes: number[];
}

export const nextCorner = (corner: number) => (corner + 1) % 3;

export function placeAt(order: Order, barycentric: number[]): Place {
  if (order === 1) return { barycentric, shapes: barycentric, slopes: [1, 0, 0, 0, 1, 0, 0, 0, 1] };
  const shapes = new Array<number>(6);
  const slopes = new Array<number>(18).fill(0);
  barycentric.forEach((own, k) => {
    const next = barycentric[nextCorner(k)];
    shapes[k] = own * (2 * own - 1);
    slopes[3 * k + k] = 4 * own - 1;
    shapes[3 + k] = 4 * own * next;
    slopes[3 * (3 + k) + k] = 4 * next;
    slopes[3 * (3 + k) + nextCorner(k)] = 4 * own;
  });
  return { barycentric, shapes, slopes };
}

/** The place a share `t` of the way along the side that begins at `corner`. */
export function placeOnSide(order: Order, corner: number, t: number): Place {
  const barycentric = [0, 0, 0];
  barycentric[corner] = 1 - t;
  barycentric[nextCorner(corner)] = t;
  return placeAt(order, barycentric);
}

/** The places of an element's own nodes. */
export const nodePlaces = (order: Order) =>
  (order === 1 ? [0] : [0, 0.5]).flatMap((t) => [0, 1, 2].map((corner) => placeOnSide(order, corner, t)));

/** The weights add up to 1. */
export interface TriangleRule {
  places: Place[];
  weights: number[];
}

/**
 * Radon's seven points (1948), exact to degree 5. They lie inside, so a function that jumps along the sides is never
 * asked for its value there.
 */
export function triangleRule(order: Order): TriangleRule {
  const rule = { places: [placeAt(order, [1 / 3, 1 / 3, 1 / 3])], weights: [9 / 40] };
  for (const root of [-Math.sqrt(15), Math.sqrt(15)]) {
    const twice = (6 + root) / 21;
    for (const corner of [0, 1, 2]) {
      const barycentric = [twice, twice, twice];
      barycentric[corner] = 1 - 2 * twice;
      rule.places.push(placeAt(order, barycentric));
      rule.weights.push((155 + root) / 1200);
    }
  }
  return rule;
}
