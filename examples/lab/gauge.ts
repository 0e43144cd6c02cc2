// Watches a running study from beside the frames: a few times a second it fetches the field's range and the steps' reports.
import { clearNotice, showNotice } from '../common/notices.js';
import { readBack } from '../common/read-back.js';
import { storageBuffer } from '../common/resources.js';
import { reportFailure } from '../common/session.js';
import { showExtremes, showScale, showSteps } from './readouts.js';
import type { Range, Stage } from './stage.js';
import { judgeSteps, REPORT_WORDS, roundScale } from './watching.js';

const INTERVAL_MS = 250;
/** The most steps between two looks. */
const LOGGED = 64;
/** The colours span the ranges of this many looks, so that they do not pulse with a wave. */
const REMEMBERED = 12;

export function createGauge(stage: Stage, study: 'heat' | 'wave', pause: () => void) {
  const { gpu, summary, signal } = stage;
  const { device } = gpu;
  const report = storageBuffer(device, 'step report', REPORT_WORDS);
  const log = storageBuffer(device, 'step reports', REPORT_WORDS * LOGGED);
  let times: number[] = [];
  let ranges: Range[] = [];
  let range = roundScale(ranges, study);
  let [lastLook, resets] = [-Infinity, 0];
  let summarising: Promise<unknown> = Promise.resolve();

  /** The summary has one buffer to be read through, so its readers take turns. */
  function findRange() {
    const reading = summarising.then(() => {
      signal.throwIfAborted();
      const encoder = device.createCommandEncoder();
      summary.encode(encoder);
      device.queue.submit([encoder.finish()]);
      return summary.read();
    });
    summarising = reading.catch(() => {});
    return reading;
  }

  async function look() {
    const [logged, asked] = [times, resets];
    [times, lastLook] = [[], performance.now()];
    stage.probe();
    const [found, reports] = await Promise.all([
      findRange(),
      logged.length ? readBack(device, log, 0, REPORT_WORDS * logged.length) : undefined,
    ]);
    if (signal.aborted || asked !== resets) return;
    if (reports) {
      const { iterations, status, trouble } = judgeSteps(reports, logged);
      showSteps(iterations, status);
      // The notice stays until a restart, since every later state is built on that step.
      if (trouble) showNotice('step', trouble.text, trouble.fatal ? 'error' : 'warning');
      if (trouble?.fatal) return pause();
    }
    showExtremes(study, found, stage.fields.wall.includes(1));
    ranges = [...ranges, found].slice(-REMEMBERED);
    const next = roundScale(ranges, study);
    if (next.min !== range.min || next.max !== range.max) stage.frames.animate();
    showScale(study, (range = next));
  }

  return {
    report,
    /** What the legend shows. */
    get range() {
      return range;
    },
    /** Each step overwrites `report`, and none may go unseen. */
    keepReport(encoder: GPUCommandEncoder, time: number) {
      encoder.copyBufferToBuffer(report, 0, log, report.size * times.length, report.size);
      times.push(time);
    },
    look,
    /** Starts a look if one is due, and does not wait for it. */
    glance() {
      if (times.length < LOGGED && performance.now() - lastLook < INTERVAL_MS) return;
      // A read-back can fail just before the loss of the device is announced.
      look().catch((error) => setTimeout(() => signal.aborted || reportFailure(error), 250));
    },
    reset() {
      [times, ranges, lastLook] = [[], [], -Infinity];
      resets++;
      showSteps();
      clearNotice('step');
    },
    destroy: () => [report, log].forEach((buffer) => buffer.destroy()),
  };
}
