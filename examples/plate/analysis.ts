// From a sheet to its picture, in whichever view is chosen, on one device.
import { GridsolveError } from 'gridsolve';
import type { Gpu } from '../common/session.js';
import { createBending, Refusal } from './bending.js';
import type { Picture } from './picture.js';
import type { Sheet } from './sheet.js';
import { createRinging, modePicture, modesOf, type Modes, type Ringing } from './vibration.js';

/** The sentence of an error that the scene is to blame for. Any other error is thrown again. */
export function sentenceOf(error: unknown): string {
  const refused = error instanceof GridsolveError && ['invalid-input', 'out-of-memory'].includes(error.code);
  if (refused || error instanceof Refusal) return error.message;
  throw error;
}

export type Analysis = ReturnType<typeof createAnalysis>;

export function createAnalysis(gpu: Gpu) {
  const bending = createBending(gpu);
  let modes: Modes | undefined;
  let ringing: Ringing | undefined;

  return {
    get ringing() {
      return ringing;
    },
    /** Does the set-up that the sheet needs, and returns the work of a frame. */
    async prepare(sheet: Sheet): Promise<() => Picture | Promise<Picture>> {
      const { view } = sheet.scene;
      ringing?.destroy();
      ringing = undefined;
      // A sheet that nothing holds has modes, but a load or a tap would send it flying: the solver refuses it.
      if (view !== 'modes') await bending.prepare(sheet);
      if (view === 'load') return bending.solve;
      const found = (modes = modes?.key === sheet.key ? modes : await modesOf(gpu, sheet));
      if (view === 'modes') return () => modePicture(sheet, found);
      ringing = await createRinging(gpu, sheet, found);
      return ringing.next;
    },
  };
}
