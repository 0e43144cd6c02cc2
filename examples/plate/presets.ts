import type { Edge } from 'gridsolve';
import type { Part, Scene, Side } from './scene.js';

const allSides = <Kind extends string>(edge: Kind) => ({ xMin: edge, xMax: edge, yMin: edge, yMax: edge });

const freeBut = (held: Partial<Record<Side, Edge>> = {}): Scene['edges'] => ({
  plate: { ...allSides('free'), ...held },
  membrane: allSides('held'),
});

const load = (x: number, y: number, force: number): Part => ({ kind: 'load', x, y, force });
const columns = (xs: number[], ys: number[]) => ys.flatMap((y) => xs.map((x): Part => ({ kind: 'column', x, y })));

const SQUARE: Scene = {
  model: 'plate',
  view: 'load',
  mode: 0,
  width: 1,
  depth: 1,
  thickness: 0.005,
  material: 'steel',
  stretch: 0.0005,
  edges: freeBut(allSides('clamped')),
  colour: { plate: 'deflection', membrane: 'deflection' },
  pressure: 0,
  ownWeight: false,
  parts: [],
};

export const PRESETS = {
  slab: {
    label: 'Slab on columns, with a stairwell',
    scene: {
      ...{ width: 9.6, depth: 7.2, thickness: 0.22, material: 'concrete', pressure: 3000, ownWeight: true },
      edges: freeBut({ yMax: 'simply-supported' }),
      parts: [...columns([0.6, 4.8, 9], [0.6, 3.9]), { kind: 'hole', x: 7.2, y: 5.4, width: 2.4, depth: 1.2 }],
    },
  },
  shelf: {
    label: 'Shelf',
    scene: {
      ...{ width: 0.8, depth: 0.25, thickness: 0.018, material: 'fibreboard', pressure: 1000, ownWeight: true },
      edges: freeBut({ xMin: 'simply-supported', xMax: 'simply-supported' }),
    },
  },
  balcony: {
    label: 'Balcony',
    scene: {
      ...{ width: 4, depth: 2, thickness: 0.16, material: 'concrete', pressure: 4000, ownWeight: true },
      edges: freeBut({ yMax: 'clamped' }),
    },
  },
  table: {
    label: 'Table top',
    scene: {
      ...{ width: 1.6, depth: 0.9, thickness: 0.012, material: 'glass', ownWeight: true },
      edges: freeBut(),
      parts: [...columns([0.2, 1.4], [0.1, 0.8]), load(0.8, 0.45, 300)],
    },
  },
  chladni: {
    label: 'Chladni’s free plate',
    scene: { view: 'modes', mode: 2, width: 0.24, depth: 0.24, thickness: 0.001, edges: freeBut() },
  },
  centre: { label: 'Square, loaded at its centre', scene: { parts: [load(0.5, 0.5, 1000)] } },
  uniform: { label: 'Square, under pressure', scene: { pressure: 4000 } },
  three: {
    label: 'Square, with three loads',
    scene: { parts: [load(0.3, 0.3, 1600), load(0.76, 0.5, 1400), load(0.42, 0.74, -1300)] },
  },
} satisfies Record<string, { label: string; scene: Partial<Scene> }>;

export type Preset = keyof typeof PRESETS;

export const presetScene = (name: Preset): Scene => structuredClone({ ...SQUARE, ...PRESETS[name].scene });
