// The scene in a link. A change of `Scene` needs a new version here, and a way to read the old ones.
import { asChoice, asList, asNumber, asRecord, type LinkFormat } from '../common/link.js';
import { COLOURS, EDGES, keysOf, LIMITS, MATERIALS, MODE_COUNT, MODELS, MOST_PARTS, SIDES, VIEWS } from './scene.js';
import type { Part, Scene, Side } from './scene.js';

function checkPart(data: unknown, width: number, depth: number): Part {
  const part = asRecord(data, 'a part');
  const kind = asChoice(part.kind, 'a part’s kind', ['load', 'column', 'hole'] as const);
  const number = (key: string, min: number, max: number) => asNumber(part[key], `a ${kind}’s ${key}`, min, max);
  const place = { x: number('x', 0, width), y: number('y', 0, depth) };
  if (kind === 'load') return { kind, ...place, force: number('force', ...LIMITS.force) };
  if (kind === 'column') return { kind, ...place };
  return { kind, ...place, width: number('width', 0, width), depth: number('depth', 0, depth) };
}

function checkEdges<Kind extends string>(data: unknown, kinds: Record<Kind, string>) {
  const edges = asRecord(data, 'edges');
  const entries = SIDES.map((side) => [side, asChoice(edges[side], `the edge ${side}`, keysOf(kinds))]);
  return Object.fromEntries(entries) as Record<Side, Kind>;
}

export const SCENE_LINK: LinkFormat<Scene> = {
  version: 1,
  check(data) {
    const scene = asRecord(data, 'the scene');
    const [width, depth] = ['width', 'depth'].map((key) => asNumber(scene[key], key, ...LIMITS.side));
    const [edges, colour] = ['edges', 'colour'].map((key) => asRecord(scene[key], key));
    return {
      model: asChoice(scene.model, 'model', keysOf(MODELS)),
      view: asChoice(scene.view, 'view', keysOf(VIEWS)),
      mode: asChoice(scene.mode, 'mode', [...Array(MODE_COUNT).keys()]),
      width,
      depth,
      thickness: asNumber(scene.thickness, 'thickness', ...LIMITS.thickness),
      material: asChoice(scene.material, 'material', keysOf(MATERIALS)),
      stretch: asNumber(scene.stretch, 'stretch', ...LIMITS.stretch),
      edges: { plate: checkEdges(edges.plate, EDGES.plate), membrane: checkEdges(edges.membrane, EDGES.membrane) },
      colour: {
        plate: asChoice(colour.plate, 'colour', COLOURS.plate),
        membrane: asChoice(colour.membrane, 'colour', COLOURS.membrane),
      },
      pressure: asNumber(scene.pressure, 'pressure', ...LIMITS.pressure),
      ownWeight: asChoice(scene.ownWeight, 'ownWeight', [true, false]),
      parts: asList(scene.parts, 'parts', MOST_PARTS).map((part) => checkPart(part, width, depth)),
    };
  },
};
