// Electrodes and walls as the library's `shapes`. What cannot be a shape is a mask, whose edge is stepped.
import { GridsolveError, type PoissonProblem } from 'gridsolve';
import { distanceTo, findElectrodes, middleOf } from './electrodes.js';
import type { Fields } from './scene.js';

/** A shape costs an array as large as the grid. */
export const MOST_ELECTRODES = 16;

export type Bodies = ReturnType<typeof findBodies>;

/** It shares no array with `fields`, which painting goes on changing. */
export function findBodies(fields: Fields) {
  const { size } = fields;
  const [metal, voltage, wall] = [fields.outline('electrode'), fields.voltage.slice(), fields.wall.slice()];
  const all = findElectrodes(fields);
  /** The nth of these is the nth shape, and the walls come after them. */
  const electrodes = all.slice(0, MOST_ELECTRODES).map((electrode) => ({
    ...electrode,
    distance: distanceTo(electrode, metal, size),
    middle: () => middleOf(electrode, metal, size),
  }));
  const walls = wall.includes(1) ? [{ distance: fields.outline('wall') }] : [];
  let where: Uint8Array | undefined;
  let solid: Uint8Array | undefined;

  function mask(stepped: typeof all) {
    for (const { cells } of stepped) for (const cell of cells) (where ??= new Uint8Array(size * size))[cell] = 1;
  }
  mask(all.slice(MOST_ELECTRODES));

  const conditions = (scale: number) => [
    ...electrodes.map(({ value }) => ({ type: 'dirichlet' as const, value: value * scale })),
    ...walls.map(() => ({ type: 'neumann' as const })),
  ];
  const heldValues = (scale: number) => voltage.map((value) => value * scale);

  return {
    electrodes,
    get hasSteps() {
      return Boolean(where ?? solid);
    },
    /** With the held values times `scale`. What the scene does not use is left out, so that 'auto' can take a faster method. */
    pose(scale = 1): Pick<PoissonProblem, 'shapes' | 'fixed' | 'solid'> {
      const outlines = [...electrodes, ...walls];
      const shapes = conditions(scale).map((condition, n) => ({ distance: outlines[n].distance, condition }));
      return { shapes: shapes.length ? shapes : undefined, fixed: where && { where, value: heldValues(scale) }, solid };
    },
    /** New held values alone, which `update` takes without a new set-up. */
    rescale: (scale: number) => ({
      shapes: conditions(scale).map((condition) => ({ condition })),
      ...(where && { fixed: { value: heldValues(scale) } }),
    }),
    /** Makes a mask of one shape, or of them all. Returns whether there was any. */
    giveUp(shape?: number): boolean {
      const count = electrodes.length + walls.length;
      if (walls.length && (shape ?? electrodes.length) === electrodes.length) [solid, walls.length] = [wall, 0];
      mask(shape === undefined ? electrodes.splice(0) : electrodes.splice(shape, 1));
      return electrodes.length + walls.length < count;
    },
  };
}

/**
 * The library refuses a shape that is thinner than a cell, as an eraser can leave one, and shapes that cover everything.
 * Masks it takes, so `setUp` is tried again with those.
 */
export async function untilAccepted<Result>({ bodies }: Fields, setUp: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await setUp();
    } catch (error) {
      if (!(error instanceof GridsolveError) || !/\bshapes\b/.test(error.message) || error.code !== 'invalid-input')
        throw error;
      const named = error.message.match(/shapes\[(\d+)\]/);
      if (!bodies.giveUp(named ? Number(named[1]) : undefined)) throw error;
    }
  }
}
