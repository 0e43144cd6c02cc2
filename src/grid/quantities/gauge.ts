// The quantities of a grid problem, from its description.
import { checkChoice } from '../../base/checks.js';
import { SIDE_NAMES } from '../../discretisation/boundary.js';
import type { Description } from '../../discretisation/description.js';
import { checkField, checkSample, sampleAt } from '../../discretisation/field.js';
import { FiniteVolumes } from '../../discretisation/finite-volumes.js';
import { coordinate, pointAt } from '../../discretisation/grid.js';
import type { Gauge } from '../../solver/system.js';
import { FIXED, fluxOf, volumeAt } from './flux.js';
import { gradientOf } from './gradient.js';
import { sampler } from './sample.js';
import { terrainOf, type Reader } from './terrain.js';

/** `sink` is what a nonlinear term takes from the source at a point. */
export function gridGauge(description: Description, sink?: (u: number, index: number) => number): Gauge {
  const { grid, sides, fixed } = description;
  const terrain = terrainOf(description);
  const volumes = new FiniteVolumes(description);
  const cell = grid.spacing.reduce((volume, h) => volume * h);

  function readerOf(name: string, given: unknown): Reader {
    const field = checkField(grid, name, given);
    return (index) => {
      const value =
        typeof field === 'function'
          ? field(...(pointAt(grid, index).map((i, axis) => coordinate(grid, axis, i)) as [number, number, number]))
          : sampleAt(field as Float64Array, index);
      return checkSample(grid, name, value, index);
    };
  }

  /** What the problem holds need not be in the array. */
  const solutionOf =
    (values: ArrayLike<number>): Reader =>
    (index) => {
      if (Number.isFinite(values[index])) return values[index];
      return fixed?.where[index] ? sampleAt(fixed.value, index) : checkSample(grid, 'solution', values[index], index);
    };

  return {
    gradient: (values) => gradientOf(terrain, solutionOf(values)),
    sample: (values, points, order) =>
      Float64Array.from(points, sampler(description, terrain, solutionOf(values), values, order === 'cubic' ? 4 : 2)),
    flux(values, through, rhs = 0) {
      const name = checkChoice('through', through, [...SIDE_NAMES.slice(0, sides.length), 'fixed']);
      const part = name === 'fixed' ? FIXED : SIDE_NAMES.indexOf(name);
      const [u, f] = [solutionOf(values), readerOf('rhs', rhs)];
      const source: Reader = sink ? (index) => f(index) - sink(u(index), index) : f;
      return cell * volumes.unit * fluxOf(volumes, terrain, u, source, part);
    },
    integrate(field) {
      const read = readerOf('field', field);
      let sum = 0;
      for (let index = 0; index < grid.points; index++) {
        if (terrain.isWet(index)) sum += volumeAt(volumes, index) * read(index);
      }
      return cell * sum;
    },
  };
}
