// A solution's gradient, fluxes and samples, and a field's integral, on the host in f64.
import { invalidInput } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import type { Gauge } from '../solver/system.js';
import { createLocator, type Locator } from '../triangulation/locate.js';
import { nodePlaces, placeAt } from './element.js';
import type { Equations } from './equations.js';
import { readField, sampleDensity, sampleNodes, shareOf, type Density } from './fields.js';
import { computeFlux } from './flux.js';
import { loadVector } from './galerkin.js';
import { gradientAt, type Space } from './space.js';

export function meshGauge(equations: Equations): Gauge {
  const { space } = equations;
  const locator = lazy(() => createLocator(space.mesh));
  const checked = (solution: ArrayLike<number>) => sampleNodes(space, 'solution', solution);
  return {
    gradient: (solution) => computeGradient(space, checked(solution)),
    flux: (solution, through, rhs = 0) =>
      computeFlux(equations, checked(solution), through, loadVector(space, sampleDensity(space, 'rhs', rhs))),
    integrate: (field) => computeIntegral(space, sampleDensity(space, 'field', field)),
    sample: (solution, points, order) => computeSamples(space, solution, points, locator(), order === 'linear'),
  };
}

/** At each node, the mean of its triangles' gradients there, by area. */
function computeGradient(space: Space, u: Float64Array): { x: Float64Array; y: Float64Array } {
  const { elements, width, areas, size } = space;
  const places = nodePlaces(space.order);
  const [x, y, weights] = [0, 1, 2].map(() => new Float64Array(size));
  elements.forEach((node, at) => {
    const triangle = Math.floor(at / width);
    const gradient = gradientAt(space, u, triangle, places[at % width]);
    const area = Math.abs(areas[triangle]);
    x[node] += area * gradient[0];
    y[node] += area * gradient[1];
    weights[node] += area;
  });
  const mean = (sum: number, node: number) => sum && sum / weights[node];
  return { x: x.map(mean), y: y.map(mean) };
}

/** With Kahan's compensation, so that a large mesh loses no digits. */
function computeIntegral(space: Space, density: Density): number {
  let [sum, lost] = [0, 0];
  for (let triangle = 0; triangle < space.areas.length; triangle++) {
    let term = lost;
    for (let q = 0; q < space.rule.places.length; q++) term += shareOf(space, density, triangle, q);
    const next = sum + term;
    lost = term - (next - sum);
    sum = next;
  }
  return sum;
}

/** By the elements themselves, or with `linear` from the triangles' corners alone. */
function computeSamples(
  space: Space,
  solution: ArrayLike<number>,
  points: number[][],
  locate: Locator,
  linear: boolean,
): Float64Array {
  const read = readField(space, 'solution', solution);
  return Float64Array.from(points, (point, index) => {
    const [x, y] = point;
    if (point.length !== 2) throw invalidInput(`points[${index}] has ${point.length} coordinates. Give [x, y].`);
    const found = locate(x, y);
    if (!found) {
      throw invalidInput(
        `points[${index}], (${x}, ${y}), is outside the mesh. Where an outline is curved, the mesh has its chords.`,
      );
    }
    const place = placeAt(space.order, found.barycentric);
    return read(found.triangle, linear ? { ...place, shapes: [...found.barycentric, 0, 0, 0] } : place);
  });
}
