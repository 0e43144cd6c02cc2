// A plate as the driver sees it. A plain one is solved by sine transforms, and any other with a sparse factor.
import { bytesPerValue, padToFour, type Scope } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import type { Precision } from '../base/precision.js';
import { superviseSteps } from '../base/steps.js';
import type { Work } from '../direct/progress.js';
import { describePoint, sampleField } from '../discretisation/field.js';
import type { Blueprint, Exact } from '../solver/system.js';
import { capacitanceLength } from './capacitance.js';
import { correctionOf } from './column-correction.js';
import { isPlain, type Plate } from './description.js';
import { factorPlate } from './factor.js';
import { createGeneralSystem, uploadPlate } from './general-system.js';
import { hostResidual } from './operator.js';
import { createPlainSystem } from './plain-system.js';
import type { Residence } from './residence.js';
import { checkHeld } from './rigid-motions.js';
import type { PlateOptions } from './types.js';

/** Its `signal` and `onProgress` are heeded whenever a route is built, for as long as they are in it. */
export interface PlateSetUp extends Pick<PlateOptions, 'signal' | 'onProgress'> {
  residence?: Residence;
}

export const plateBlueprint = (plate: Plate, precision: Precision, setUp: PlateSetUp = {}): Blueprint =>
  isPlain(plate) ? plainBlueprint(plate, precision) : generalBlueprint(plate, precision, setUp);

const basics = ({ grid }: Plate, precision: Precision) => ({
  precision,
  sample: (name: string, field: unknown) => sampleField(grid, name, field),
  describeIndex: (index: number) => describePoint(grid, index),
});

function plainBlueprint(plate: Plate, precision: Precision): Blueprint {
  const { grid, edges } = plate;
  const longestVector = ([nx, ny]: number[]) =>
    Math.max(padToFour(nx) * ny, edges.includes('clamped') ? capacitanceLength(nx, ny) : 0);
  const exact: Exact = {
    occasion: 'verdict',
    residual: (load, w) => hostResidual(plate, load, w),
    roundedSources: () => undefined,
    trusted: () => ({ ...plainBlueprint(plate, precision), wide: true }),
  };
  return {
    ...basics(plate, precision),
    build(scope, working) {
      checkCapacity(scope.backend, grid.size.slice(0, 2), (size) => bytesPerValue(working) * longestVector(size));
      return createPlainSystem(scope, plate, working);
    },
    reference: () => plainBlueprint(plate, 'f64'),
    exact: precision === 'f32' ? exact : undefined,
  };
}

/** It works in df64 or f64 whatever the precision: the condition number grows as the fourth power of the size. */
export function generalBlueprint(plate: Plate, precision: Precision, setUp: PlateSetUp = {}): Blueprint {
  return {
    ...basics(plate, precision),
    wide: true,
    async build(scope, working) {
      const { backend } = scope;
      const { residence, signal, onProgress } = setUp;
      const supervise = <T>(work: Work<T>) =>
        superviseSteps(work, { pause: () => backend.pause(), signal, onProgress });
      checkHeld(plate);
      const base = await supervise(factorPlate(plate));
      const correction = await supervise(correctionOf(plate, base));
      const upload = (into: Scope) => supervise(uploadPlate(into, plate, base, working));
      const resident = await (residence?.backend === backend ? residence.of(plate, upload) : upload(scope));
      return createGeneralSystem(scope, plate, { ...resident, base, correction }, working, precision);
    },
    reference: () => generalBlueprint(plate, 'f64'),
  };
}
