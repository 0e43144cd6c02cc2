import { beginWait } from './busy.js';
import { clearNotice } from './notices.js';
import { reportFailure, type Gpu } from './session.js';

export interface FrameSteps {
  /** Set-up that a frame may need first, such as a new solver. It is not timed, and nothing else is in flight. */
  prepare?(): void | Promise<void>;
  /** Submits the frame. An animation calls `animate` from here. */
  draw(): void | Promise<void>;
  /** The milliseconds from the start of `draw` until the GPU had finished. */
  onTimed?(milliseconds: number): void;
}

export interface FrameLoop {
  /** Asks for a frame. Any number of requests make one frame, which starts once the last has left the GPU. */
  request(): void;
  /** Asks for a frame that answers no change, so the busy sign stays off however long it takes. */
  animate(): void;
}

/** Draws on request, a frame at a time. The canvas counts them in `data-frames`, and is `aria-busy` while one is due. */
export function createFrameLoop({ device, signal }: Gpu, canvas: HTMLCanvasElement, steps: FrameSteps): FrameLoop {
  let wanted = false;
  let running = false;
  /** Ends the wait for the requests that no frame has taken up yet. */
  let endNextWait: (() => void) | undefined;
  let endWait: (() => void) | undefined;
  signal.addEventListener('abort', () => [endWait, endNextWait].forEach((end) => end?.()));

  async function frame() {
    wanted = false;
    [endWait, endNextWait] = [endNextWait, undefined];
    await steps.prepare?.();
    signal.throwIfAborted();
    const start = performance.now();
    await steps.draw();
    await device.queue.onSubmittedWorkDone();
    signal.throwIfAborted();
    steps.onTimed?.(performance.now() - start);
    canvas.dataset.frames = String(Number(canvas.dataset.frames ?? 0) + 1);
    clearNotice('failure');
  }

  async function run() {
    running = true;
    canvas.ariaBusy = 'true';
    while (wanted) {
      await new Promise(requestAnimationFrame);
      if (signal.aborted) return;
      await frame().catch(async (error) => {
        // A read-back can fail just before the loss of the device is announced.
        await Promise.race([device.lost, new Promise((resolve) => setTimeout(resolve, 250))]);
        if (!signal.aborted) reportFailure(error);
      });
      endWait?.();
    }
    running = false;
    if (!signal.aborted) canvas.ariaBusy = 'false';
  }

  function animate() {
    wanted = true;
    if (!running && !signal.aborted) void run();
  }

  return {
    animate,
    request() {
      if (!signal.aborted) endNextWait ??= beginWait();
      animate();
    },
  };
}
