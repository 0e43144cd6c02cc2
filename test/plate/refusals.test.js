import { describe, expect, test } from 'vitest';
import { createPlateSolver, pointLoads } from '../../src/index.js';
import { describePlate } from '../../src/plate/description.js';
import { rigidMotions } from '../../src/plate/rigid-motions.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';
import { edges, material, plateOn, SLAB } from './cases.js';

const grid = { size: [11, 11], spacing: 1 };
const plateOf = async (problem) => plateOn(await cpuContext(), { grid, edges: edges('CFFF'), ...problem }, 'f64');
const columns = (...places) => places.map(([x, y]) => ({ x, y }));
/** Two squares that touch at (5, 5). */
const bowTie = (x, y) => (x - 5) * (y - 5) < 0;

describe('a plate is refused', () => {
  test.each([
    [{ edges: 'free' }, /The plate can move as a rigid body: it can translate up and down, and tilt/],
    [{ edges: 'guided' }, /rigid body: it can translate up and down\./],
    [{ edges: edges('FSFF') }, /rotate about the line x = 10\./],
    [{ edges: edges('GFSF') }, /rotate about the line y = 0\./],
    [
      { edges: 'free', supports: columns([0.1, 0.1], [3.3, 3.3], [7, 7]) },
      /the line through \((.+), \1\) and \((.+), \2\)/,
    ],
    [{ edges: 'free', foundation: (x) => x === 4 }, /rotate about the line x = 4/],
    [{ cutout: (x) => x === 5 }, /piece with a corner at \(6, 0\) is cut loose/],
    [{ cutout: bowTie }, /hinge at a point, \(5, 5\), and can move as a rigid body: it can rotate/],
    [{ cutout: bowTie, supports: columns([5, 9]) }, /hinge.*the line x = 5/],
    [{ edges: 'free', supports: columns([0, 5], [10, 5], [5, 5.0000001]) }, /held too weakly/],
    [{ edges: 'free', foundation: 1e-20 }, /held too weakly/],
    [{ cutout: (x, y) => x === 5 && y !== 4 }, /strip one point wide at point \(5, 4\).*too narrow/],
    [{ cutout: (x, y) => x > 5 && y !== 4 }, /too narrow/],
    [{ cutout: (x, y) => x > 5 && !(x === 8 && y === 8) }, /one point cut loose/],
    [{ cutout: 1 }, /leaves nothing/],
    [{ pinned: 1 }, /Every point/],
    [{ supports: columns([10.01, 3]) }, /supports\[0\].x is 10.01, so this column is off the plate/],
    [{ supports: columns([1, 1], [5.5, 4.5]), cutout: (x, y) => x === 5 && y === 5 }, /supports\[1\].*in a hole/],
    [{ supports: [{ x: 1, y: 1, stiffness: 0 }] }, /stiffness must be a number above 0/],
    [{ supports: [{ x: 1 }] }, /supports\[0\].y must be/],
    [{ supports: { x: 1, y: 1 } }, /supports must be an array/],
    [{ rigidity: material(0.3, (x) => 5 - x) }, /rigidity.thickness is 0 at point \(5, 0\)/],
    [{ rigidity: [1, 2] }, /121 values/],
    [{ foundation: -1 }, /foundation must be/],
    [{ clamped: () => NaN }, /clamped is NaN/],
  ])('with %j', async (problem, message) => {
    const error = await failureOf(plateOf(problem));
    expect(error.message).toMatch(message);
    expect(error.code).toBe('invalid-input');
  });

  test('in an update, which changes nothing', async () => {
    const plate = await plateOf({ cutout: (x) => x > 7, rigidity: (x) => 8 - x });
    const before = await plate.solve(1);
    expect((await failureOf(plate.update({ cutout: undefined }))).message).toMatch(/rigidity is 0 at point \(8, 0\)/);
    expect((await failureOf(plate.update({ edges: 'free' }))).message).toMatch(/rigid body/);
    expect((await failureOf(plate.update({ grid }))).message).toMatch(/no option 'grid'/);
    expect(await plate.solve(1)).toEqual(before);
  });

  test('when its creation is aborted, and leaves nothing allocated', async () => {
    const context = await cpuContext();
    const { liveBytes } = context.stats();
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect((await failureOf(createPlateSolver(context, SLAB, options))).name).toBe('AbortError');
    expect(context.stats().liveBytes).toBe(liveBytes);
  });
});

test.each([
  ['a hinged piece on two columns', { cutout: bowTie, supports: columns([5, 9], [9, 6]) }],
  ['two pieces that are each held', { edges: edges('CCFF'), cutout: (x) => x === 5 }],
  ['a disc, whose outline has tips', { edges: 'free', foundation: 1, cutout: (x, y) => Math.hypot(x - 5, y - 5) > 5 }],
  ['a strip two points wide', { cutout: (x, y) => y > 1 }],
  ['one clamped point', { edges: 'free', clamped: (x, y) => x === 3 && y === 4 }],
])('%s is solved', async (_, problem) => {
  const { status, solution } = await (await plateOf(problem)).solve(1);
  expect([status, Math.max(...solution) > 0]).toEqual(['converged', true]);
});

test('a plate has as many rigid motions as its pieces, hinges and columns leave', () => {
  const count = (problem) => rigidMotions(describePlate({ grid, edges: 'free', rigidity: 1, ...problem })).length;
  expect([{}, { cutout: bowTie }, { cutout: (x) => x === 5 }, { supports: columns([2.5, 3]) }].map(count)).toEqual([
    3, 5, 6, 2,
  ]);
});

test('a point load in a hole is refused', () => {
  expect(() => pointLoads(grid, [{ x: 7, y: 4.5, force: 1 }], { cutout: bowTie })).toThrow(/loads\[0\].*in a hole/);
});
