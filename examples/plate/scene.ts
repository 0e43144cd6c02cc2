// Everything the visitor has chosen, in SI units. It holds no GPU object, so it outlives a lost device.

/** The plate is a square of this side, in metres. */
export const SIDE = 1;

export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'] as const;
export type Side = (typeof SIDES)[number];

export const MATERIALS = {
  steel: { name: 'Steel', youngsModulus: 210e9, poissonRatio: 0.3 },
  aluminium: { name: 'Aluminium', youngsModulus: 69e9, poissonRatio: 0.33 },
  glass: { name: 'Glass', youngsModulus: 70e9, poissonRatio: 0.22 },
  acrylic: { name: 'Acrylic', youngsModulus: 3.2e9, poissonRatio: 0.37 },
};

/** In the order of the cases of quantity.wgsl. */
export const QUANTITIES = {
  deflection: { label: 'Deflection', unit: 'm', map: 'viridis' },
  xx: { label: 'Bending moment Mxx', unit: 'N·m/m', map: 'diverging' },
  yy: { label: 'Bending moment Myy', unit: 'N·m/m', map: 'diverging' },
  xy: { label: 'Twisting moment Mxy', unit: 'N·m/m', map: 'diverging' },
  stress: { label: 'Von Mises stress', unit: 'Pa', map: 'viridis' },
  transverse: { label: 'Transverse stress', unit: 'Pa', map: 'viridis' },
} as const;
export type Quantity = keyof typeof QUANTITIES;

/** Forces and deflections are positive downward. */
export interface Load {
  x: number;
  y: number;
  force: number;
}

export interface Scene {
  model: 'plate' | 'membrane';
  edges: { plate: Record<Side, 'clamped' | 'simply-supported'>; membrane: Record<Side, 'held' | 'free'> };
  colour: { plate: Exclude<Quantity, 'transverse'>; membrane: 'deflection' | 'transverse' };
  material: keyof typeof MATERIALS;
  thickness: number;
  /** The strain to which a membrane is stretched before it is loaded. */
  stretch: number;
  pressure: number;
  loads: Load[];
  selected: Load | undefined;
}

export const MOST_LOADS = 12;

export const PRESETS = {
  centre: { label: 'Centre', pressure: 0, loads: [{ x: 0.5, y: 0.5, force: 1000 }] },
  uniform: { label: 'Uniform', pressure: 4000, loads: [] },
  three: {
    label: 'Three',
    pressure: 0,
    loads: [
      { x: 0.3, y: 0.3, force: 1600 },
      { x: 0.76, y: 0.5, force: 1400 },
      { x: 0.42, y: 0.74, force: -1300 },
    ],
  },
};

export function applyPreset(scene: Scene, { pressure, loads }: { pressure: number; loads: Load[] }): void {
  scene.pressure = pressure;
  scene.loads = structuredClone(loads);
  scene.selected = scene.loads[0];
}

export function addLoad(scene: Scene, x: number, y: number): void {
  if (scene.loads.length === MOST_LOADS) return;
  scene.selected = { x, y, force: 1000 };
  scene.loads.push(scene.selected);
}

export function removeLoad(scene: Scene, load: Load | undefined): void {
  scene.loads = scene.loads.filter((other) => other !== load);
  scene.selected = scene.loads.at(-1);
}

export const allSides = <Edge extends string>(edge: Edge) => ({ xMin: edge, xMax: edge, yMin: edge, yMax: edge });

export function initialScene(): Scene {
  const loads = structuredClone(PRESETS.centre.loads);
  return {
    model: 'plate',
    edges: { plate: allSides('clamped'), membrane: allSides('held') },
    colour: { plate: 'deflection', membrane: 'deflection' },
    material: 'steel',
    thickness: 0.005,
    stretch: 0.0005,
    pressure: 0,
    loads,
    selected: loads[0],
  };
}

export const edgesOf = (scene: Scene) => SIDES.map((side) => scene.edges[scene.model][side]);
export const quantityOf = (scene: Scene): Quantity => scene.colour[scene.model];
