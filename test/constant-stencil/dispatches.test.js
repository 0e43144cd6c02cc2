// What a real GPU is asked to do, counted on a device that runs nothing.
import { createContext, createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { recordingDevice } from '../support/recording-device.js';

async function encoder(limits, size, options) {
  const { device, dispatchesOf } = recordingDevice(limits);
  const solver = await createPoissonSolver(await createContext({ device }), { grid: { size } }, options);
  const [rhs, solution, report] = [0, 1, 2].map(() => device.createBuffer({ size: 2 ** 26, usage: 0xff }));
  return (iterations) => dispatchesOf((commands) => solver.encode(commands, { rhs, solution, report, iterations }));
}

/** The dispatches of one iteration, with its residual and monitor. */
async function iteration(limits, size, multigrid) {
  const encode = await encoder(limits, size, { method: 'multigrid', multigrid });
  const [one, two] = [encode(1), encode(2)];
  return { count: two.length - one.length, all: two };
}

describe.each([
  { invocations: 256, bytes: 32768 },
  { invocations: 128, bytes: 16384 },
])('with workgroups of %j', (limits) => {
  test.each([
    [[1025, 1025], 11],
    [[1024, 1024], 11],
    [[1000, 700], 13],
    [[129, 129, 129], 10],
  ])('a V-cycle iteration on %j takes at most %i dispatches', async (size, most) => {
    const { count, all } = await iteration(limits, size);
    expect(all.map(({ name }) => name)).toContain('stopping/monitor');
    expect(count).toBeLessThanOrEqual(most);
  });

  test('each finest leg at 1025² has at least 65,536 threads', async () => {
    const { all } = await iteration(limits, [1025, 1025]);
    const legs = all.filter(({ name }) => name.endsWith('-tile'));
    expect(Math.min(legs[0].threads, legs.at(-1).threads)).toBeGreaterThanOrEqual(65536);
  });

  test.each([{ cycle: 'W' }, { cycle: 'F', preSmooth: 5, postSmooth: 4 }])(
    'the small levels of %j take one dispatch',
    async (multigrid) => {
      const encode = await encoder(limits, [129, 129], { method: 'multigrid', multigrid });
      const [one, two] = [1, 2].map((count) => encode(count).filter(({ name }) => name.endsWith('small-levels')));
      expect(two.length - one.length).toBe(1);
    },
  );

  test('a full-multigrid pass at 1025² adds at most 22 dispatches to its V-cycle', async () => {
    const [full, plain] = await Promise.all(
      ['full', 'V'].map((cycle) => encoder(limits, [1025, 1025], { method: 'multigrid', multigrid: { cycle } })),
    );
    expect(full(1).length - plain(1).length).toBeLessThanOrEqual(22);
  });
});

test('a default solve at 1025² submits at most 90 dispatches before its first look, and encode records at most 130', async () => {
  const { device, dispatchesOf } = recordingDevice();
  const context = await createContext({ device });
  const solver = await createPoissonSolver(context, { grid: { size: [1025, 1025] } });
  const [rhs, solution] = [0, 1].map(() => device.createBuffer({ size: 2 ** 26, usage: 0xff }));
  expect(dispatchesOf((commands) => solver.encode(commands, { rhs, solution })).length).toBeLessThanOrEqual(130);

  const before = context.stats().dispatches;
  dispatchesOf((commands) => {
    device.createCommandEncoder = () => ({ ...commands, copyBufferToBuffer() {}, finish() {} });
    device.queue.submit = () => {};
    solver.solve(rhs, { output: solution }).catch(() => {});
  });
  // The store follows. Five iterations fit, which is what a point source needs.
  expect(context.stats().dispatches - before).toBeGreaterThan(5 * 11);
  expect(context.stats().dispatches - before).toBeLessThan(90);
});
