// Every choice that depends on the kind of machine is made here.

/** A multigrid kernel gives each of many threads a few points of a tile, or each of a few threads many rows to march through. */
export type KernelShape = 'tiled' | 'marching';

/** The multigrids of a constant stencil and of a variable one, in 2D and 3D. */
export type Multigrid = 'constant2d' | 'constant3d' | 'variable2d' | 'variable3d';

export const allCycles = (shape: KernelShape): Record<Multigrid, KernelShape> => ({
  constant2d: shape,
  constant3d: shape,
  variable2d: shape,
  variable3d: shape,
});

export interface Tuning {
  shapes: Record<Multigrid, KernelShape>;
  /** The most groups of four values that one thread of a flat kernel takes. */
  span: number;
  /** The most rows that one thread of a stencil kernel marches through. */
  rows: number;
  /** A kernel is split into at least this many threads before a thread is given more work. */
  threads: number;
  /** The fewest items worth a thread: starting one costs a software adapter as much as six rows of a stencil. */
  least: number;
  /** Whether barriers are cheap enough to keep data in workgroup memory. */
  workgroupMemory: boolean;
  /** Whether to trade memory traffic for arithmetic, by computing a multigrid leg's halo again in each thread. */
  fusesCycle: boolean;
  /** Whether a pass over the finest grid is worth more than the memory of a vector. */
  roomy: boolean;
  /** An algebraic multigrid level interleaves 2^sliceBits rows, so that neighbouring threads load neighbouring words. */
  sliceBits: number;
  /** The memory traffic of one submit: Windows resets a GPU that is busy for about 2 s, and a phone moves 15 GB/s. */
  bytesPerSubmit: number;
  /** The most partial sums that a reduction leaves; a CPU twin leaves one. */
  partials: number;
  /** Whether kernels run as they are launched, on the caller's thread: a look is free then, and nothing can be encoded. */
  immediate: boolean;
  /** The precision in which an f32 solver works where f32 cannot deliver. */
  wide: 'df64' | 'f64';
}

export const TUNINGS = {
  hardware: {
    shapes: allCycles('tiled'),
    span: 8,
    rows: 16,
    threads: 65536,
    least: 1,
    workgroupMemory: true,
    fusesCycle: true,
    roomy: false,
    sliceBits: 5,
    bytesPerSubmit: 2 ** 32,
    partials: Infinity,
    immediate: false,
    wide: 'df64',
  },
  software: {
    shapes: allCycles('marching'),
    span: 96,
    rows: 264,
    threads: 1024,
    least: 12,
    workgroupMemory: false,
    fusesCycle: true,
    roomy: false,
    sliceBits: 2,
    bytesPerSubmit: 2 ** 29,
    partials: Infinity,
    immediate: false,
    wide: 'df64',
  },
  cpu: {
    shapes: allCycles('marching'),
    span: 1,
    rows: 1,
    threads: 1,
    least: 1,
    workgroupMemory: false,
    fusesCycle: false,
    roomy: true,
    sliceBits: 0,
    bytesPerSubmit: Infinity,
    partials: 1,
    immediate: true,
    wide: 'f64',
  },
} satisfies Record<string, Tuning>;

/** How many of `items` one thread takes: at most `most`, and fewer where that would leave the machine idle. */
export const shareOf = (tuning: Tuning, items: number, most: number, least = 1) =>
  Math.max(least, Math.min(most, Math.max(tuning.least, Math.floor(items / tuning.threads))));
