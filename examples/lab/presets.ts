import type { Point } from '../common/brush.js';
import { sameScene, snap, type Mark, type Paint, type Scene } from './scene.js';

/** Strokes through the points, or a disc at a single one. */
function path(paint: Paint, value: number, radius: number, ...points: Point[]): Mark[] {
  return points.map((to, i) => ({ paint, value, radius, from: snap(points[Math.max(i - 1, 0)]), to: snap(to) }));
}

/** Round the middle of the box, between two angles given in turns. */
const arc = (radius: number, from: number, to: number) =>
  Array.from({ length: 49 }, (_, i): Point => {
    const angle = 2 * Math.PI * (from + ((to - from) * i) / 48);
    return [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)];
  });

const upright = (x: number, from: number, to: number): Point[] => [
  [x, from],
  [x, to],
];

const sidePlates = () => [
  ...path('electrode', 1, 0.025, ...upright(0, 0, 1)),
  ...path('electrode', -1, 0.025, ...upright(1, 0, 1)),
];

export const PRESETS = {
  capacitor: {
    label: 'Capacitor with a dielectric',
    frame: 'grounded',
    marks: () => [
      ...path('material', 8, 0.09, [0.5, 0.5]),
      ...path('electrode', 1, 0.018, ...upright(0.3, 0.25, 0.75)),
      ...path('electrode', -1, 0.018, ...upright(0.7, 0.25, 0.75)),
    ],
  },
  cable: {
    label: 'Coaxial cable',
    frame: 'grounded',
    marks: () => [
      ...path('electrode', 0, 1, [0.5, 0.5]),
      ...path('erase', 0, 0.45, [0.5, 0.5]),
      ...path('electrode', 1, 0.1, [0.5, 0.5]),
    ],
  },
  dipole: {
    label: 'Two charges',
    frame: 'grounded',
    marks: () => [...path('source', 400, 0.04, [0.34, 0.5]), ...path('source', -400, 0.04, [0.66, 0.5])],
  },
  rod: {
    label: 'Lightning rod',
    frame: 'insulated',
    marks: () => [
      ...path('electrode', 1, 0.025, [0, 1], [1, 1]),
      ...path('electrode', 0, 0.025, [0, 0], [1, 0]),
      ...path('electrode', 0, 0.01, ...upright(0.42, 0, 0.55)),
      ...path('electrode', 0, 0.06, [0.6, 0.03], [0.6, 0.1]),
    ],
  },
  shield: {
    label: 'Shielding ring',
    frame: 'insulated',
    marks: () => [...sidePlates(), ...path('material', 1000, 0.03, ...arc(0.2, 0, 1))],
  },
  maze: {
    label: 'Current through a maze',
    frame: 'insulated',
    marks: () => [
      ...path('wall', 0, 0.016, ...upright(0.33, 1, 0.36)),
      ...path('wall', 0, 0.016, ...upright(0.67, 0, 0.64)),
      ...path('electrode', 1, 0.045, [0.16, 0.8]),
      ...path('electrode', -1, 0.045, [0.84, 0.2]),
    ],
  },
  heater: {
    label: 'Heater in a leaky shell',
    frame: 'grounded',
    marks: () => [
      ...path('material', 0.01, 0.025, ...arc(0.26, 0.06, 0.94)),
      ...path('source', 100, 0.06, [0.42, 0.5]),
    ],
  },
  slits: {
    label: 'Two slits',
    frame: 'insulated',
    marks: () => [
      ...path('electrode', 1, 0.025, ...upright(0, 0, 1)),
      ...path('electrode', 0, 0.025, ...upright(1, 0, 1)),
      ...path('wall', 0, 0.016, ...upright(0.25, 0, 0.28)),
      ...path('wall', 0, 0.016, ...upright(0.25, 0.38, 0.62)),
      ...path('wall', 0, 0.016, ...upright(0.25, 0.72, 1)),
    ],
  },
  empty: { label: 'Empty box', frame: 'grounded', marks: () => [] },
} satisfies Record<string, { label: string; frame: Scene['frame']; marks(): Mark[] }>;

export type PresetName = keyof typeof PRESETS;

export const presetScene = (name: PresetName): Scene => ({ frame: PRESETS[name].frame, marks: PRESETS[name].marks() });

/** The preset that a scene is, however it came about. */
export const presetOf = (scene: Scene) =>
  (Object.keys(PRESETS) as PresetName[]).find((name) => sameScene(scene, presetScene(name)));
