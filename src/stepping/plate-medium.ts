// A plate as something that vibrates. Its mass is lumped at the points, so a shift is one more elastic foundation.
import { generalBlueprint } from '../plate/blueprint.js';
import { revisePlate, withFoundation, type Plate } from '../plate/description.js';
import { createEnergyOperator } from '../plate/energy-operator.js';
import type { Medium } from './medium.js';

const NONE = { indices: new Uint32Array(), values: new Float64Array() };

export const plateMedium = (plate: Plate): Medium => ({
  grid: plate.grid,
  unit: plate.unit,
  build: (scope, precision) => createEnergyOperator(scope, plate, precision),
  shifted: (shift, precision) => generalBlueprint(withFoundation(plate, shift), precision),
  boundary: () => ({ lift: NONE, held: NONE }),
  room: () => ({ lift: 0, held: 0 }),
  revise: (changes) => ({ medium: plateMedium(revisePlate(plate, changes)), valuesAlone: false }),
});
