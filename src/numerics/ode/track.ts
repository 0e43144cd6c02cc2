import type { Knot, Step } from './types.js';

/** What an integration keeps: y at the times `at`, or else at the start and after every step. */
export function createTrack(start: Knot, at?: number[]) {
  const t = at ? at.filter((time) => time === start.t) : [start.t];
  const track = {
    t,
    y: t.map(() => [...start.y]),
    steps: 0,
    last: start,
    take(from: Knot, { end, within }: Step) {
      track.steps++;
      track.last = end;
      if (!at) return keep(end.t, end.y);
      while (t.length < at.length) {
        const share = (at[t.length] - from.t) / (end.t - from.t);
        if (share > 1) return;
        keep(at[t.length], share === 1 ? [...end.y] : within(share));
      }
    },
  };
  function keep(time: number, y: number[]): void {
    t.push(time);
    track.y.push(y);
  }
  return track;
}

export type Track = ReturnType<typeof createTrack>;
