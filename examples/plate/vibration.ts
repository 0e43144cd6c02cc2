// The sheet's modes, and its ringing after a tap. The problem has unit stiffness and mass, so its time runs slower than
// the real one by the factor `pace`.
import { createWaveStepper, findModes, pointLoads } from 'gridsolve';
import type { Gpu } from '../common/session.js';
import { Refusal } from './bending.js';
import { createExchange } from './exchange.js';
import { rangeOf, type Picture, type Values } from './picture.js';
import { MODE_COUNT, spanOf, type Place, type Scene } from './scene.js';
import { placeOf, problemOf, type Sheet } from './sheet.js';
import { massPerArea, stiffness } from './theory.js';

/** The drawn depth of the largest swing. */
const SWING = 0.07;
/** A mode below this, on a sheet of unit span, is a rigid motion. A cantilever's least eigenvalue is 12. */
const RIGID = 1e-3;
/** Of a tap, in N·s. */
const IMPULSE = 1;
const STEPS_A_PERIOD = 96;
/** A tap lasts for one frame. An even count keeps it from exciting what alternates from step to step. */
const STEPS_A_FRAME = 2;
/** The damping is chosen to leave a fiftieth of the swing after this many periods, where the ringing is cut off. */
const PERIODS = 8;

const pace = (scene: Scene) => Math.sqrt(stiffness(scene) / massPerArea(scene));
const hertz = (scene: Scene, eigenvalue: number) => (pace(scene) * Math.sqrt(eigenvalue)) / (2 * Math.PI);

export interface Modes {
  key: string;
  values: number[];
  vectors: Values[];
  rigidMotions: number;
}

/** The lowest modes that bend the sheet. */
export async function modesOf({ context, signal }: Gpu, sheet: Sheet): Promise<Modes> {
  const floor = RIGID / spanOf(sheet.scene) ** (sheet.scene.model === 'plate' ? 4 : 2);
  // One piece has three rigid motions at most. Holes may cut more pieces loose.
  for (const spare of [3, 12]) {
    const options = { count: MODE_COUNT + spare, tolerance: 1e-4, signal };
    const { values, vectors, converged, status } = await findModes(context, problemOf(sheet), options);
    if (!converged) throw new Refusal(`The search for the modes ended as '${status}'. Try another resolution.`);
    const rigidMotions = values.filter((value) => value < floor).length;
    if (rigidMotions > spare) continue;
    const bending = <Item>(all: Item[]) => all.slice(rigidMotions, rigidMotions + MODE_COUNT);
    return { key: sheet.key, values: bending([...values]), vectors: bending(vectors), rigidMotions };
  }
  throw new Refusal('The holes cut the plate into too many loose pieces.');
}

export function modePicture(sheet: Sheet, { values, vectors, rigidMotions }: Modes): Picture {
  const { mode } = sheet.scene;
  const { extreme } = rangeOf(sheet, vectors[mode]);
  const shape = vectors[mode].map((value) => value / extreme);
  const scale = { label: `Shape of mode ${mode + 1}`, map: 'diverging' as const, min: -1, max: 1 };
  const frequencies = values.map((value) => hertz(sheet.scene, value));
  const fields = { [`mode${mode + 1}`]: shape };
  return { kind: 'modes', sheet, shape, relief: SWING, colours: shape, scale, fields, frequencies, rigidMotions };
}

export type Ringing = Awaited<ReturnType<typeof createRinging>>;

export async function createRinging({ context, device }: Gpu, sheet: Sheet, modes: Modes) {
  const { scene, grid, cutout } = sheet;
  const period = (2 * Math.PI) / Math.sqrt(modes.values[0]);
  const dt = period / STEPS_A_PERIOD;
  const damping = (2 * Math.log(50)) / (PERIODS * period);
  const problem = problemOf(sheet);
  const stepper = await createWaveStepper(context, problem, { dt, damping });
  const exchange = createExchange(device, cutout.length, 'f32');
  const force = (IMPULSE * pace(scene)) / (STEPS_A_FRAME * dt) / stiffness(scene);
  let shape: Values = new Float32Array(cutout.length);
  let [taps, steps, moving, largest] = [[] as Place[], 0, false, 0];

  function picture(): Picture {
    const scale = { label: 'Swing', unit: 'm', map: 'diverging' as const, min: -largest, max: largest };
    const state = { frequency: hertz(scene, modes.values[0]), time: (steps * dt) / pace(scene), moving };
    const relief = largest && SWING / largest;
    return { kind: 'ring', sheet, shape, relief, colours: shape, scale, fields: { swing: shape }, ...state };
  }

  return {
    /** Without a place, where the lowest mode swings most. */
    tap(place = placeOf(sheet, rangeOf(sheet, modes.vectors[0]).at)) {
      taps.push(place);
      [steps, moving] = [0, true];
    },
    pause: (paused: boolean) => void (moving = !paused && steps > 0),
    async next(): Promise<Picture> {
      if (!moving) return picture();
      const loads = taps.map(({ x, y }) => ({ x, y, force }));
      taps = [];
      steps += STEPS_A_FRAME;
      if (steps % (PERIODS * STEPS_A_PERIOD) === 0) moving = false;
      shape = await exchange.run(pointLoads(grid, loads, { cutout }), (encoder, source, output) =>
        stepper.encode(encoder, { steps: STEPS_A_FRAME, source, output }),
      );
      largest = Math.max(largest, Math.abs(rangeOf(sheet, shape).extreme));
      return picture();
    },
    destroy: () => [stepper, exchange].forEach((owned) => owned.destroy()),
  };
}
