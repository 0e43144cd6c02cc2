// The lab in a link. Marks stay geometry: a path is [paint, value, radius, x₀, y₀, x₁, y₁, …], with a mark for each leg.
import type { Point } from '../common/brush.js';
import { asChoice, asList, asNumber, asRecord, type LinkFormat } from '../common/link.js';
import { STUDIES, type Study } from './physics.js';
import type { Mark, Paint, Scene } from './scene.js';

export const MODE_COUNT = 12;
export const FREQUENCIES = { min: 50, max: 1000 };

export interface Setting {
  scene: Scene;
  study: Study;
  /** Of the waves' drive, in Hz. */
  frequency: number;
  /** From 1. */
  mode: number;
}

type Path = [Paint, ...number[]];

const VALUES: Record<Paint, [min: number, max: number]> = {
  source: [-1000, 1000],
  electrode: [-1, 1],
  wall: [0, 0],
  material: [1e-3, 1e3],
  erase: [0, 0],
};
const MOST_NUMBERS = 40_000;
/** Painting a mark visits its bounding box. All of them may cover the box this often, so that no link hangs the page. */
const MOST_COVER = 500;

export function toLink({ scene, ...rest }: Setting) {
  const paths: Path[] = [];
  for (const { paint, value, radius, from, to } of scene.marks) {
    const [last, start]: [Path | undefined, Path] = [paths.at(-1), [paint, value, radius, ...from]];
    const goesOn = last && [...last.slice(0, 3), ...last.slice(-2)].every((entry, i) => entry === start[i]);
    if (goesOn) last.push(...to);
    else paths.push([...start, ...to]);
  }
  return { ...rest, frame: scene.frame, paths };
}

function marksOf(path: unknown): Mark[] {
  const [kind, strength, size, ...places] = asList(path, 'a path', MOST_NUMBERS);
  const paint = asChoice(kind, 'a paint', Object.keys(VALUES) as Paint[]);
  const value = asNumber(strength, `the value of each ${paint}`, ...VALUES[paint]);
  const radius = asNumber(size, 'a radius', 0.001, 1);
  if (places.length < 4 || places.length % 2) throw new Error('a path must have two or more whole points.');
  const coordinates = places.map((place) => asNumber(place, 'a coordinate', 0, 1));
  const point = (i: number): Point => [coordinates[2 * i], coordinates[2 * i + 1]];
  const legs = places.length / 2 - 1;
  return Array.from({ length: legs }, (_, i) => ({ paint, value, radius, from: point(i), to: point(i + 1) }));
}

function cover({ from, to, radius }: Mark) {
  const [width, height] = [0, 1].map((axis) => Math.min(1, Math.abs(to[axis] - from[axis]) + 2 * radius));
  return width * height;
}

export const LINK: LinkFormat<Setting> = {
  version: 1,
  check(data) {
    const { study, frequency, mode, frame, paths } = asRecord(data, 'the scene');
    const marks = asList(paths, 'the paths', MOST_NUMBERS).flatMap(marksOf);
    if (marks.reduce((sum, mark) => sum + cover(mark), 0) > MOST_COVER) throw new Error('it has too much paint.');
    return {
      scene: { frame: asChoice(frame, 'the edge', ['grounded', 'insulated'] as const), marks },
      study: asChoice(study, 'the study', Object.keys(STUDIES) as Study[]),
      frequency: Math.round(asNumber(frequency, 'the frequency', FREQUENCIES.min, FREQUENCIES.max)),
      mode: Math.round(asNumber(mode, 'the mode', 1, MODE_COUNT)),
    };
  },
};
