// Everything the visitor has chosen. It holds no GPU object, so it outlives a lost device.
import type { Point, Stroke } from '../common/brush.js';
import { bodyAtHome, type Body, type BodyName } from './bodies.js';

/** The tunnel is this many metres long, and one metre high. */
export const LENGTH = 2;
/** Of air, in kg/m³. */
export const DENSITY = 1.2;
export const JACOBI_SWEEPS = 40;

export const METHODS = ['multigrid', 'jacobi'] as const;
export type Method = (typeof METHODS)[number];

export interface Mark extends Stroke {
  erases: boolean;
}

export interface Scene {
  /** Only ever appended to, or replaced as a whole. */
  marks: Mark[];
  bodies: Record<BodyName, Body>;
  tool: 'draw' | 'erase';
  brushRadius: number;
  view: 'smoke' | 'speed' | 'vorticity' | 'pressure';
  /** In m/s. */
  wind: number;
  /** Whose pressure the flow goes on with. */
  driver: Method;
  iterations: number;
  running: boolean;
}

const wall = (from: Point, to: Point, radius: number): Mark => ({ from, to, radius, erases: false });

function wing(): Mark[] {
  const spine = (t: number): Point => [0.2 + 0.24 * t, 0.6 - 0.07 * t - 0.15 * t * t];
  return Array.from({ length: 40 }, (_, i) => wall(spine(i / 40), spine((i + 1) / 40), 0.024 - 0.0005 * i));
}

interface Preset {
  label: string;
  marks?: Mark[];
  bodies?: BodyName[];
}

export const PRESETS: Record<string, Preset> = {
  paddle: { label: 'Paddle', bodies: ['cylinder', 'paddle'] },
  cylinder: { label: 'Cylinder', bodies: ['cylinder'] },
  wing: { label: 'Wing', marks: wing() },
  baffles: {
    label: 'Baffles',
    marks: [wall([0.22, 0], [0.26, 0.42], 0.008), wall([0.48, 1], [0.52, 0.58], 0.008)],
  },
  empty: { label: 'Empty' },
};

export const obstaclesOf = ({ marks = [], bodies = [] }: Preset): Pick<Scene, 'marks' | 'bodies'> => ({
  marks: [...marks],
  bodies: {
    cylinder: bodyAtHome('cylinder', bodies.includes('cylinder')),
    paddle: bodyAtHome('paddle', bodies.includes('paddle')),
  },
});

export const initialScene = (): Scene => ({
  ...obstaclesOf(PRESETS.paddle),
  tool: 'draw',
  brushRadius: 0.015,
  view: 'smoke',
  wind: 0.6,
  driver: 'multigrid',
  iterations: 3,
  running: !matchMedia('(prefers-reduced-motion: reduce)').matches,
});
