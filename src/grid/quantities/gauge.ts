// The quantities of a grid problem, from its description.
import { checkChoice, checkNumber } from '../../base/checks.js';
import { lazy } from '../../base/lazy.js';
import { SIDE_NAMES } from '../../discretisation/boundary.js';
import { FIXED, originOf, sourcesOf } from '../../discretisation/contacts.js';
import type { Description } from '../../discretisation/description.js';
import { discretise } from '../../discretisation/discretise.js';
import { checkField, checkSample, sampleAt } from '../../discretisation/field.js';
import { FiniteVolumes } from '../../discretisation/finite-volumes.js';
import { pointAt, positionOf } from '../../discretisation/grid.js';
import { withGhosts } from '../../discretisation/shapes/ghosts.js';
import { GHOST } from '../../discretisation/shapes/types.js';
import type { Gauge } from '../../solver/system.js';
import { fluxesOf } from './flux.js';
import { gradientOf } from './gradient.js';
import { sampler } from './sample.js';
import { terrainOf, type Reader } from './terrain.js';

/** `sink` is what a nonlinear term takes from the source at a point. */
export function gridGauge(description: Description, sink?: (u: number, index: number) => number): Gauge {
  const { grid, sides, shapes } = description;
  const volumes = new FiniteVolumes(description);
  const problem = lazy(() => discretise(description));
  const sources = sourcesOf(description);
  const [masses, wet] = (['mass', 'wet'] as const).map((share) => lazy(() => volumes.volumes(share)));

  function readerOf(name: string, given: unknown): Reader {
    const field = checkField(grid, name, given);
    return (index) => {
      const value =
        typeof field === 'function'
          ? field(...positionOf(grid, pointAt(grid, index)))
          : sampleAt(field as Float64Array, index);
      return checkSample(grid, name, value, index);
    };
  }

  /** What the problem holds need not be in the array, and a ghost's held value is hidden from it. */
  const solutionOf =
    (values: ArrayLike<number>): Reader =>
    (index) => {
      if (Number.isFinite(values[index]) && shapes?.cuts.role[index] !== GHOST) return values[index];
      const origin = originOf(volumes, pointAt(grid, index), index);
      return origin ? sampleAt(sources[origin[0]], origin[1]) : checkSample(grid, 'solution', values[index], index);
    };
  const terrain = (values: ArrayLike<number>) => terrainOf(description, values, solutionOf(values));

  function partOf(through: unknown): number {
    const shape = (through as { shape?: unknown } | undefined)?.shape;
    if (shape === undefined) {
      const name = checkChoice('through', through, [...SIDE_NAMES.slice(0, sides.length), 'fixed']);
      return name === 'fixed' ? FIXED : SIDE_NAMES.indexOf(name);
    }
    const count = shapes?.values.length ?? 0;
    return (
      FIXED +
      1 +
      checkNumber('through.shape', shape, `the index of one of the ${count} shapes`, (n) => !!shapes?.values[n])
    );
  }

  return {
    gradient: (values) => gradientOf(terrain(values)),
    sample: (values, points, order) => Float64Array.from(points, sampler(terrain(values), order === 'cubic' ? 4 : 2)),
    flux(values, through, rhs = 0) {
      const part = partOf(through);
      const u = solutionOf(shapes ? withGhosts(problem(), values) : values);
      const f = readerOf('rhs', rhs);
      return fluxesOf(volumes, masses(), u, sink ? (index) => f(index) - sink(u(index), index) : f)[part];
    },
    integrate(field) {
      const read = readerOf('field', field);
      return volumes.measure * wet().reduce((sum, volume, index) => (volume ? sum + volume * read(index) : sum), 0);
    },
  };
}
