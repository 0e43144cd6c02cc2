import type { PoissonOptions, Precision } from 'gridsolve';

export const METHODS = {
  multigrid: { label: 'Multigrid', options: { method: 'multigrid' } },
  fft: { label: 'FFT', options: { method: 'fft' } },
  buneman: { label: 'Buneman', options: { method: 'buneman' } },
  'cg-multigrid': { label: 'CG + multigrid', options: { method: 'cg', preconditioner: 'multigrid' } },
  cg: { label: 'CG', options: { method: 'cg' } },
  sor: { label: 'SOR', options: { method: 'sor' } },
  'gauss-seidel': { label: 'Gauss-Seidel', options: { method: 'gauss-seidel' } },
  jacobi: { label: 'Jacobi', options: { method: 'jacobi' } },
} satisfies Record<string, { label: string; options: PoissonOptions }>;

export const PRECISIONS = ['f32', 'df64'] as const;

export type MethodName = keyof typeof METHODS;
export type GpuPrecision = (typeof PRECISIONS)[number];

export interface Settings {
  /** Points along each side of the square grid. */
  sizes: number[];
  methods: MethodName[];
  precisions: GpuPrecision[];
  /** Samples of each time, after the warm-up. */
  repeats: number;
  /** A series ends at the first size whose warm-up solve takes longer. */
  limitSeconds: number;
}

/** One thing to time. */
export interface Case {
  backend: 'webgpu' | 'cpu';
  method: MethodName;
  precision: Precision;
  size: number;
}

/** A software adapter gets smaller grids, as it is hundreds of times slower than a GPU. */
export const defaultSettings = (hardware: boolean): Settings => ({
  sizes: hardware ? [33, 65, 129, 257, 513, 1025, 2049] : [33, 65, 129, 257],
  methods: ['multigrid', 'fft', 'cg'],
  precisions: ['f32', 'df64'],
  repeats: 5,
  limitSeconds: 2,
});

/** What is wrong with these settings, if anything. */
export function settingsFault({ sizes, methods, precisions, repeats, limitSeconds }: Settings): string | undefined {
  const unknownMethod = methods.find((method) => !Object.hasOwn(METHODS, method));
  const unknownPrecision = precisions.find((precision) => !PRECISIONS.includes(precision));
  if (sizes.length * methods.length * precisions.length === 0) return 'Choose at least one size, method and precision.';
  if (!sizes.every((size) => Number.isInteger(size) && size >= 3)) return 'Each size must be a whole number from 3.';
  if (unknownMethod !== undefined) return `'${unknownMethod}' is no method. Use ${Object.keys(METHODS).join(', ')}.`;
  if (unknownPrecision !== undefined) return `'${unknownPrecision}' is no precision of the study. Use f32 or df64.`;
  if (!(Number.isInteger(repeats) && repeats >= 3))
    return 'The repeats must be a whole number from 3, to show a spread.';
  if (!(limitSeconds > 0 && limitSeconds <= 3600)) return 'The time limit must be above 0 and at most 3600 seconds.';
}

/** A CPU has no need to emulate doubles, so df64 on the GPU also has to beat the CPU's own f64. */
export const cpuPrecisions = (precision: GpuPrecision): Precision[] =>
  precision === 'f32' ? ['f32'] : ['df64', 'f64'];

/** Small sizes come first, so that a cancelled study is a whole smaller one, and rivals run close together in time. */
export function planCases({ sizes, methods, precisions }: Settings, withGpu: boolean): Case[] {
  const cases: Case[] = [];
  for (const size of [...new Set(sizes)].sort((a, b) => a - b)) {
    for (const method of new Set(methods)) {
      for (const precision of new Set(precisions)) {
        if (withGpu) cases.push({ backend: 'webgpu', method, precision, size });
        for (const rival of cpuPrecisions(precision)) cases.push({ backend: 'cpu', method, precision: rival, size });
      }
    }
  }
  return cases;
}
