import { button, row, slider } from '../common/controls.js';
import { formatQuantity } from '../common/format.js';
import { FREQUENCIES } from './link-format.js';

/** In seconds. The block's slowest mode decays in 518 s; the longest step of a wave is a tenth of its shortest period. */
const TIME_STEPS = { heat: [0.25, 1, 4, 16], wave: [12.5e-6, 25e-6, 50e-6, 100e-6] };

export type Playback = ReturnType<typeof createPlayback>;

/** The controls of the studies that run in time. They outlive a device. */
export function createPlayback(redraw: () => void, onFrequency: () => void) {
  let playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  let [stepsAsked, restarts] = [0, 0];

  function play(wanted: boolean) {
    [playing, stepsAsked] = [wanted, 0];
    toggle.textContent = playing ? 'Pause' : 'Play';
    redraw();
  }
  function step() {
    if (playing) play(false);
    stepsAsked++;
    redraw();
  }
  function restart() {
    [stepsAsked, restarts] = [0, restarts + 1];
    redraw();
  }
  const toggle = button({
    name: 'play',
    label: playing ? 'Pause' : 'Play',
    primary: true,
    onClick: () => play(!playing),
  });
  const timeStep = (study: keyof typeof TIME_STEPS, value: number) =>
    slider({
      name: `${study}-step`,
      label: 'Time step',
      min: 0,
      max: TIME_STEPS[study].length - 1,
      step: 1,
      value,
      format: (index) => formatQuantity(TIME_STEPS[study][index], 's'),
      onChange: redraw,
    });
  const timeSteps = { heat: timeStep('heat', 2), wave: timeStep('wave', 3) };

  return {
    buttons: row(
      toggle,
      button({ name: 'step', label: 'Step', onClick: step }),
      button({ name: 'restart', label: 'Restart', onClick: restart }),
    ),
    timeSteps,
    frequency: slider({
      name: 'frequency',
      label: 'Driven at',
      ...FREQUENCIES,
      step: 1,
      value: 600,
      format: (hertz) => `${hertz} Hz`,
      onChange: onFrequency,
    }),
    dt: (study: keyof typeof TIME_STEPS) => TIME_STEPS[study][timeSteps[study].value],
    get playing() {
      return playing;
    },
    /** A run starts afresh when this changes. */
    get restarts() {
      return restarts;
    },
    isDue: () => playing || stepsAsked > 0,
    /** Whether this frame moves on. */
    takeStep: () => playing || (stepsAsked > 0 && stepsAsked-- > 0),
    pause: () => void (playing && play(false)),
    restart,
  };
}
