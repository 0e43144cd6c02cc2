// Everything the visitor has chosen, in SI units. It is plain data, so it outlives a lost device and fits in a link.
import type { Edge } from 'gridsolve';

export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'] as const;
export type Side = (typeof SIDES)[number];
export const SIDE_NAMES = { xMin: 'Left', xMax: 'Right', yMin: 'Front', yMax: 'Back' };

export const MODELS = { plate: 'Plate', membrane: 'Membrane' };
export const VIEWS = { load: 'Under load', modes: 'Modes', ring: 'Ringing' };
export const EDGES = {
  plate: { clamped: 'Clamped', 'simply-supported': 'Supported', guided: 'Guided', free: 'Free' },
  membrane: { held: 'Held', free: 'Free' },
};

export const MATERIALS = {
  steel: { name: 'Steel', youngsModulus: 210e9, poissonRatio: 0.3, density: 7850 },
  aluminium: { name: 'Aluminium', youngsModulus: 69e9, poissonRatio: 0.33, density: 2700 },
  concrete: { name: 'Concrete', youngsModulus: 30e9, poissonRatio: 0.2, density: 2500 },
  glass: { name: 'Glass', youngsModulus: 70e9, poissonRatio: 0.22, density: 2500 },
  acrylic: { name: 'Acrylic', youngsModulus: 3.2e9, poissonRatio: 0.37, density: 1190 },
  fibreboard: { name: 'Fibreboard', youngsModulus: 3.6e9, poissonRatio: 0.25, density: 750 },
};

export const QUANTITIES = {
  deflection: { label: 'Deflection', unit: 'm', map: 'viridis' },
  xx: { label: 'Bending moment Mxx', unit: 'N·m/m', map: 'diverging' },
  yy: { label: 'Bending moment Myy', unit: 'N·m/m', map: 'diverging' },
  xy: { label: 'Twisting moment Mxy', unit: 'N·m/m', map: 'diverging' },
  stress: { label: 'Von Mises stress', unit: 'Pa', map: 'viridis' },
  transverse: { label: 'Transverse stress', unit: 'Pa', map: 'viridis' },
} as const;
export type Quantity = keyof typeof QUANTITIES;
export const COLOURS = {
  plate: ['deflection', 'xx', 'yy', 'xy', 'stress'],
  membrane: ['deflection', 'transverse'],
} as const;

/** What may be typed, and what a link may hold. */
export const LIMITS = {
  side: [0.05, 100],
  thickness: [0.0001, 2],
  stretch: [0.00001, 0.05],
  pressure: [-1e7, 1e7],
  force: [-1e8, 1e8],
} satisfies Record<string, [number, number]>;
export const MOST_PARTS = 48;
export const MODE_COUNT = 6;

export interface Place {
  x: number;
  y: number;
}

/** Forces and deflections are positive downward. A hole is a rectangle, placed by its centre. */
export type Part = Place &
  ({ kind: 'load'; force: number } | { kind: 'column' } | { kind: 'hole'; width: number; depth: number });

export interface Scene {
  model: keyof typeof MODELS;
  view: keyof typeof VIEWS;
  /** Which of the modes is shown, from 0. */
  mode: number;
  /** Along x. */
  width: number;
  /** Along y. */
  depth: number;
  thickness: number;
  material: keyof typeof MATERIALS;
  /** The strain to which a membrane is stretched before it is loaded. */
  stretch: number;
  edges: { plate: Record<Side, Edge>; membrane: Record<Side, 'held' | 'free'> };
  colour: { [Model in keyof typeof COLOURS]: (typeof COLOURS)[Model][number] };
  pressure: number;
  ownWeight: boolean;
  parts: Part[];
}

/** The scene, and what the visitor is doing to it. */
export interface Editor {
  readonly scene: Scene;
  selected?: Part;
  /** What a tap on the plate adds. */
  tool: Part['kind'] | 'none';
  /** Call after a change of the scene. */
  changed(): void;
  select(part: Part | undefined): void;
}

export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
export const keysOf = <Key extends string>(table: Record<Key, unknown>) => Object.keys(table) as Key[];

export const spanOf = ({ width, depth }: Scene) => Math.max(width, depth);
export const edgesOf = (scene: Scene) => SIDES.map((side) => scene.edges[scene.model][side]);
export const quantityOf = (scene: Scene): Quantity => scene.colour[scene.model];

/** A membrane has no columns or holes. They are kept for when it is a plate again. */
export const takes = (scene: Scene, kind: Part['kind']) => scene.model === 'plate' || kind === 'load';

export const partsOf = <Kind extends Part['kind']>(scene: Scene, kind: Kind) =>
  scene.parts.filter((part): part is Part & { kind: Kind } => part.kind === kind && takes(scene, kind));

/** Loads play no part in a vibration. */
export const isShown = (scene: Scene, kind: Part['kind']) =>
  takes(scene, kind) && (kind !== 'load' || scene.view === 'load');

/** To about a thousandth of the plate, in round numbers. */
export const tidy = (scene: Scene, length: number) => Number(length.toFixed(3 - Math.floor(Math.log10(spanOf(scene)))));

export function movePart(scene: Scene, part: Part, { x, y }: Place): void {
  part.x = clamp(tidy(scene, x), 0, scene.width);
  part.y = clamp(tidy(scene, y), 0, scene.depth);
}

/** The parts keep their places in proportion. */
export function resize(scene: Scene, width: number, depth: number): void {
  const [alongX, alongY] = [width / scene.width, depth / scene.depth];
  Object.assign(scene, { width, depth });
  for (const part of scene.parts) {
    movePart(scene, part, { x: part.x * alongX, y: part.y * alongY });
    if (part.kind !== 'hole') continue;
    part.width = Math.min(width, tidy(scene, part.width * alongX));
    part.depth = Math.min(depth, tidy(scene, part.depth * alongY));
  }
}

/** Without a place it goes on a sunflower spiral from the centre, so that it hides no other part. */
export function addPart(editor: Editor, kind: Part['kind'], place?: Place): Part | undefined {
  const { scene } = editor;
  const { length } = scene.parts;
  if (length === MOST_PARTS || !isShown(scene, kind)) return undefined;
  const [radius, angle] = [0.45 * Math.sqrt(length / MOST_PARTS), 2.4 * length];
  const x = scene.width * (0.5 + radius * Math.cos(angle));
  const y = scene.depth * (0.5 + radius * Math.sin(angle));
  const side = tidy(scene, Math.min(scene.width, scene.depth) / 5);
  // A force that shows beside the pressure.
  const force = clamp(Number(((scene.pressure * scene.width * scene.depth) / 4).toPrecision(1)), ...LIMITS.force);
  const details = {
    load: { force: partsOf(scene, 'load').at(-1)?.force ?? (force || 1000) },
    column: {},
    hole: { width: side, depth: side },
  };
  const part = { kind, x, y, ...details[kind] } as Part;
  movePart(scene, part, place ?? part);
  scene.parts.push((editor.selected = part));
  editor.changed();
  return part;
}

export function removePart(editor: Editor, part: Part | undefined): void {
  const { scene } = editor;
  scene.parts = scene.parts.filter((other) => other !== part);
  editor.selected = scene.parts.findLast(({ kind }) => kind === part?.kind);
  editor.changed();
}
