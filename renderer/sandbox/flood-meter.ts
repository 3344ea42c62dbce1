const WINDOW_MS = 1000;
const MOST_MESSAGES = 5000;
const MOST_BUSY_MS = 700;

/** Notices when a frame's messages are too many, or cost the window too much of its time. */
export class FloodMeter {
  readonly #onFlood: () => void;
  #windowStart = 0;
  #messages = 0;
  #busyMs = 0;
  #wasBusy = false;

  constructor(onFlood: () => void) {
    this.#onFlood = onFlood;
  }

  /** To be called as a message arrives, before it is handled. */
  count(): void {
    const now = performance.now();
    if (now - this.#windowStart > WINDOW_MS) {
      const isBusy = this.#busyMs > MOST_BUSY_MS && now - this.#windowStart < this.#busyMs * 2;
      // One slow second can be the machine's fault.
      if (isBusy && this.#wasBusy) {
        this.#onFlood();
        return;
      }
      this.#wasBusy = isBusy;
      this.#windowStart = now;
      this.#messages = this.#busyMs = 0;
    }
    if (++this.#messages > MOST_MESSAGES) {
      this.#onFlood();
      return;
    }
    // The second microtask runs after the handler, and after the render that it has queued.
    queueMicrotask(() => queueMicrotask(() => (this.#busyMs += performance.now() - now)));
  }
}
