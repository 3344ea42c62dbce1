import { Notifier } from "../../../engine/util/async";

const HIDDEN_CHECK_MS = 200;

/** Calls `paint` once for any number of requests, and not while the element cannot be seen. */
export class Painter {
  readonly #element: HTMLElement;
  readonly #paint: () => void;
  readonly #observer: ResizeObserver;
  readonly #painted = new Notifier();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #frame: number | undefined;
  #lastPaint = 0;
  #isClosed = false;
  /** The least time between paints that no user is waiting for. */
  interval = 0;

  constructor(element: HTMLElement, paint: () => void) {
    this.#element = element;
    this.#paint = paint;
    this.#observer = new ResizeObserver(this.requestNow);
    this.#observer.observe(element);
  }

  /** Asks for a paint. Resolves once that is done, and so never while the element is hidden. */
  next(): Promise<void> {
    this.request();
    return this.#painted.next();
  }

  readonly request = (): void =>
    this.#requestIn(this.#lastPaint + this.interval - performance.now());

  readonly requestNow = (): void => {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#isClosed) return;
    this.#frame ??= requestAnimationFrame(() => {
      this.#frame = undefined;
      const element = this.#element;
      if (!element.checkVisibility({ visibilityProperty: true })) this.#requestIn(HIDDEN_CHECK_MS);
      else if (!this.#isClosed && element.clientWidth > 0 && element.clientHeight > 0) {
        this.#lastPaint = performance.now();
        this.#painted.notify();
        this.#paint();
      }
    });
  };

  close(): void {
    this.#isClosed = true;
    this.#observer.disconnect();
  }

  #requestIn(milliseconds: number): void {
    if (milliseconds <= 0) this.requestNow();
    else if (this.#frame === undefined) this.#timer ??= setTimeout(this.requestNow, milliseconds);
  }
}
