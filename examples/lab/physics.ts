// What a scene stands for in each study. Marks hold the static study's values, which the others scale to their own units.
import type { PoissonProblem } from 'gridsolve';
import type { ColourMapName } from '../common/colour-map.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import type { Fields, Paint, Scene } from './scene.js';

export const STUDIES = { static: 'Static', heat: 'Heat', wave: 'Waves', modes: 'Modes' };
export type Study = keyof typeof STUDIES;

/** W/(m·K), and ρ·c in J/(m³·K). */
const ALUMINIUM = { conductivity: 237, capacity: 2700 * 897 };
/** Polyester film, 0.19 mm thick: N/m and kg/m². Waves run on it at 100 m/s. */
const DRUMHEAD = { tension: 2600, density: 0.26 };
/** In °C. Heat is stepped as the excess over it. */
export const ROOM = 20;
export const HEAT_CAPACITY = ALUMINIUM.capacity;

interface Slider {
  label: string;
  format(markValue: number): string;
}

export interface Physics {
  /** The field's name in a file, with its unit. */
  file: string;
  legend: { map: ColourMapName; label: string; unit?: string };
  /** What the visitor is shown is the solver's u plus this. */
  offset: number;
  format(shown: number): string;
  /** The SI value of a mark of 1. */
  scale: { held: number; source: number };
  paints: Record<Paint, string>;
  frames: Record<Scene['frame'], string>;
  sliders: Record<'source' | 'electrode' | 'material', Slider>;
  /** The operator's k, and for a drum its mass per area. */
  medium(fields: Fields): { coefficient: PoissonProblem['coefficient']; density?: number | Float32Array };
}

const plain = (value: number, unit: string) => `${String(Number(value.toFixed(6))).replace('-', '−')} ${unit}`;

const electrostatics: Physics = {
  file: 'potential_V',
  legend: { map: 'viridis', label: 'Potential u', unit: 'V' },
  offset: 0,
  format: (u) => formatQuantity(Math.abs(u) < 1e-7 ? 0 : u, 'V'),
  scale: { held: 1, source: 1 },
  paints: { source: 'Source', electrode: 'Electrode', wall: 'Wall', material: 'Material', erase: 'Erase' },
  frames: { grounded: 'Grounded', insulated: 'Insulated' },
  sliders: {
    source: { label: 'Source f', format: (f) => plain(f, 'V/m²') },
    electrode: { label: 'Held at', format: (u) => plain(u, 'V') },
    material: { label: 'Conductivity k', format: (k) => formatNumber(k, 2) },
  },
  medium: ({ problem }) => ({ coefficient: problem.coefficient }),
};

const heat: Physics = {
  file: 'temperature_C',
  legend: { map: 'inferno', label: 'Temperature (°C)' },
  offset: ROOM,
  format: (celsius) => `${celsius.toFixed(1).replace('-', '−')} °C`,
  scale: { held: 100, source: 20e3 },
  paints: { ...electrostatics.paints, source: 'Heater', electrode: 'Held' },
  frames: { grounded: `At ${ROOM} °C`, insulated: 'Insulated' },
  sliders: {
    source: { label: 'Heating', format: (f) => plain((f * heat.scale.source) / 1e6, 'MW/m³') },
    electrode: { label: 'Held at', format: (u) => plain(ROOM + u * heat.scale.held, '°C') },
    material: { label: 'Conductivity', format: (k) => `${formatNumber(k * ALUMINIUM.conductivity)} W/(m·K)` },
  },
  medium: (fields) => ({ coefficient: fields.material((k) => k * ALUMINIUM.conductivity) }),
};

/** A film has one tension throughout, so a material changes its mass: one that conducts well is light, and fast. */
const drum: Physics = {
  file: 'displacement_m',
  legend: { map: 'diverging', label: 'Displacement', unit: 'm' },
  offset: 0,
  format: (w) => formatQuantity(Math.abs(w) < 1e-12 ? 0 : w, 'm'),
  scale: { held: 1e-3, source: 2 },
  paints: { ...electrostatics.paints, source: 'Pressure', electrode: 'Clamp', wall: 'Hole' },
  frames: { grounded: 'Clamped', insulated: 'Free' },
  sliders: {
    source: { label: 'Amplitude', format: (f) => plain(f * drum.scale.source, 'Pa') },
    electrode: { label: 'Shaken by', format: (w) => plain(w * drum.scale.held * 1e3, 'mm') },
    material: {
      label: 'Wave speed',
      format: (k) => `${formatNumber(Math.sqrt((k * DRUMHEAD.tension) / DRUMHEAD.density))} m/s`,
    },
  },
  medium: (fields) => ({ coefficient: DRUMHEAD.tension, density: fields.material((k) => DRUMHEAD.density / k) }),
};

const modes: Physics = {
  ...drum,
  file: 'mode',
  scale: { held: 0, source: 0 },
  legend: { map: 'diverging', label: 'Displacement, as a share of the largest' },
  format: (share) => share.toFixed(3).replace('-', '−'),
};

export const PHYSICS: Record<Study, Physics> = { static: electrostatics, heat, wave: drum, modes };

/** The scene as a problem in SI units. It shares no array with `fields`, which painting goes on changing. */
export function pose(physics: Physics, fields: Fields) {
  const { grid, boundary } = fields.problem;
  const { coefficient, density } = physics.medium(fields);
  const changes = { boundary, coefficient, ...fields.bodies.pose(physics.scale.held) };
  return { problem: { grid, ...changes }, changes, density };
}
