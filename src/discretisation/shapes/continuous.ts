import type { Triple } from '../../base/arrays.js';
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import type { Grid } from '../discretisation.js';
import type { Field } from '../types.js';
import type { Continuous } from './types.js';

/** A field anywhere in the box. An array is interpolated linearly, and extended so over a cell grid's outer half cells. */
export function continuous(grid: Grid, name: string, field: Field): Continuous {
  const { dimensions, domain, periodic, size, origin, spacing } = grid;

  function interpolate(position: Triple, axis: number, offset: number): number {
    if (axis < 0) return Number((field as ArrayLike<number>)[offset]);
    const n = size[axis];
    const place = (position[axis] - origin[axis]) / spacing[axis];
    const low = periodic[axis] ? Math.floor(place) : Math.max(0, Math.min(Math.floor(place), n - 2));
    const at = (index: number) => interpolate(position, axis - 1, offset * n + ((index + n) % n));
    return (low + 1 - place) * at(low) + (place - low) * at(low + 1);
  }

  return (given) => {
    const position: Triple = [0, 0, 0];
    domain.forEach(([min, max], axis) => {
      const turns = periodic[axis] ? Math.floor((given[axis] - min) / (max - min)) : 0;
      position[axis] = given[axis] - turns * (max - min);
    });
    const value =
      typeof field === 'function'
        ? field(...position)
        : typeof field === 'number'
          ? field
          : interpolate(position, dimensions - 1, 0);
    if (Number.isFinite(value) || typeof value === 'boolean') return Number(value);
    const place = position.slice(0, dimensions).join(', ');
    throw invalidInput(`${name} is ${show(value)} at (${place}). Every value must be a finite number.`);
  };
}
