import type { Mesh } from '../../triangulation/mesh.js';
import { listSides } from '../../triangulation/sides.js';
import { rangeOf } from '../solve/statistics.js';
import { drawFigure, plotSize } from './figure.js';

/** A pixel on a side belongs to both triangles, whatever the rounding. */
const SLACK = -1e-9;

/** Linear elements, or quadratic ones if the values go on beyond the mesh's points. */
export function drawMesh(mesh: Mesh, values: ArrayLike<number>, name: string): Uint8Array {
  const { points, triangles } = mesh;
  const count = points.length / 2;
  const sides = values.length > count ? listSides(mesh).ofTriangles : undefined;
  const domain = [0, 1].map((axis) => rangeOf(points.filter((_, at) => at % 2 === axis)));
  const [width, height] = plotSize(domain);
  const share = (point: number, axis: number) =>
    (points[2 * point + axis] - domain[axis][0]) / (domain[axis][1] - domain[axis][0]);

  const pixels = new Float64Array(width * height).fill(NaN);
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const [ax, bx, cx] = corners.map((point) => width * share(point, 0) - 0.5);
    const [ay, by, cy] = corners.map((point) => height * (1 - share(point, 1)) - 0.5);
    const [ua, ub, uc] = corners.map((point) => values[point]);
    // How far each mid-side value is from the straight line.
    const [ab, bc, ca] = [ua + ub, ub + uc, uc + ua].map((ends, n) =>
      sides ? values[count + sides[first + n]] - ends / 2 : 0,
    );
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    for (let y = Math.ceil(Math.min(ay, by, cy)); y <= Math.max(ay, by, cy); y++) {
      for (let x = Math.ceil(Math.min(ax, bx, cx)); x <= Math.max(ax, bx, cx); x++) {
        const b = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const c = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        const a = 1 - b - c;
        if (Math.min(a, b, c) < SLACK) continue;
        pixels[x + width * y] = a * ua + b * ub + c * uc + 4 * (a * b * ab + b * c * bc + c * a * ca);
      }
    }
  }
  const axes = domain.map((range, axis) => ({ name: 'xy'[axis], range }));
  return drawFigure({ size: [width, height], axes, scale: { name, range: rangeOf(values) }, pixels });
}
