import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from '../../examples/common/link.js';
import { LINK, toLink } from '../../examples/lab/link-format.js';
import { presetOf, PRESETS, presetScene } from '../../examples/lab/presets.js';
import { judgeSteps, roundScale } from '../../examples/lab/watching.js';

// Visitors keep such links: this one must always give this scene.
const VERSION_1 =
  '#v1.eyJzdHVkeSI6IndhdmUiLCJmcmVxdWVuY3kiOjQ0MCwibW9kZSI6MywiZnJhbWUiOiJpbnN1bGF0ZWQiLCJwYXRocyI6W1siZWxlY3Ryb2RlIiwtMC41LDAuMDIsMC4xLDAuMiwwLjMsMC40LDAuNSwwLjRdLFsibWF0ZXJpYWwiLDEwMCwwLjEsMC43LDAuNywwLjcsMC43XV19';

test('a link of version 1 gives its scene', () => {
  const electrode = { paint: 'electrode', value: -0.5, radius: 0.02 };
  const marks = [
    { ...electrode, from: [0.1, 0.2], to: [0.3, 0.4] },
    { ...electrode, from: [0.3, 0.4], to: [0.5, 0.4] },
    { paint: 'material', value: 100, radius: 0.1, from: [0.7, 0.7], to: [0.7, 0.7] },
  ];
  expect(decodeLink(VERSION_1, LINK)).toEqual({
    study: 'wave',
    frequency: 440,
    mode: 3,
    scene: { frame: 'insulated', marks },
  });
});

const SETTING = { study: 'static', frequency: 600, mode: 1 };

test.each(Object.keys(PRESETS))('the preset %s is still itself after a link', (name) => {
  const link = encodeLink(LINK.version, toLink({ ...SETTING, scene: presetScene(name) }));
  expect(presetOf(decodeLink(link, LINK).scene)).toBe(name);
});

test.each([
  [{ study: '__proto__' }, /the study must be one of/],
  [{ mode: 13 }, /the mode must be/],
  [{ paths: {} }, /the paths must be a list/],
  [{ paths: [['<b>', 0, 0.1, 0, 0, 1, 1]] }, /a paint must be one of source/],
  [{ paths: [['material', 0, 0.1, 0, 0, 1, 1]] }, /each material must be/],
  [{ paths: [['wall', 0, 0.1, 0, 0, 1]] }, /whole points/],
  [{ paths: [['wall', 0, 0.1, 0, 0, 1, 1e300]] }, /a coordinate must be/],
  [{ paths: [['wall', 0, 1, ...Array(2000).fill(0)]] }, /too much paint/],
])('bad link %# is refused with its cause', (change, message) => {
  const link = encodeLink(1, { ...SETTING, frame: 'grounded', paths: [], ...change });
  expect(() => decodeLink(link, LINK)).toThrow(message);
});

test('one bad step among good ones is named', () => {
  const judge = (status) => judgeSteps([0, 3, 0, 0, status, 9, 0, 0, 0, 2, 0, 0], [4, 8, 12]);
  expect(judge(0)).toEqual({ status: 'converged', iterations: 9, trouble: undefined });
  expect(judge(1).trouble).toEqual({
    fatal: false,
    text: expect.stringMatching(/^The step to 8 s ran out of iterations/),
  });
  expect(judge(3).trouble.fatal).toBe(true);
});

test('the colours cover every recent range, with round ends', () => {
  const ranges = [
    { min: -1e-5, max: 100.001 },
    { min: 0, max: 3 },
  ];
  expect(roundScale(ranges, 'heat')).toEqual({ min: 0, max: 100 });
  expect(roundScale([...ranges, { min: -230, max: 0 }], 'wave')).toEqual({ min: -300, max: 300 });
});
