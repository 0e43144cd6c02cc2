const MAX_BUSY_MS = 25;

/** Lets the page respond during long work on the host. It never waits for a device. */
export class Pacer {
  #lastPause = performance.now();

  async pause(): Promise<void> {
    if (performance.now() - this.#lastPause <= MAX_BUSY_MS) return;
    await nextTask();
    this.#lastPause = performance.now();
  }
}

/** A message, because browsers hold back timers: by 4 ms when nested, and by a second in a background tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}
