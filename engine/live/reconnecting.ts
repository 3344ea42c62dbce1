import { messageOf } from "../problem";
import type { Link, LinkListener, OpenLink } from "./link";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;
const GREETING_MS = 10_000;

/** Keeps a link open: each one that is lost is followed by another, after a growing pause. */
export class Reconnecting {
  readonly #open: OpenLink;
  readonly #listener: LinkListener;
  #attempt: { link?: Link; isReady: boolean } | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pause = FIRST_RETRY_MS;

  constructor(open: OpenLink, listener: LinkListener) {
    this.#open = open;
    this.#listener = listener;
    this.#timer = setTimeout(() => this.#connect());
  }

  /** Present only while connected. */
  get link(): Link | undefined {
    return this.#attempt?.isReady ? this.#attempt.link : undefined;
  }

  close(): void {
    const link = this.#attempt?.link;
    this.#attempt = undefined;
    clearTimeout(this.#timer);
    link?.close();
  }

  #connect(): void {
    const attempt: { link?: Link; isReady: boolean } = (this.#attempt = { isReady: false });
    const handlers: LinkListener = {
      ...this.#listener,
      ready: (server) => {
        clearTimeout(this.#timer);
        attempt.isReady = true;
        this.#pause = FIRST_RETRY_MS;
        this.#listener.ready(server);
      },
      closed: (reason) => this.#retry(reason),
    };
    // A link that has been given up may still speak.
    const guarded = Object.entries(handlers).map(([name, handle]) => [
      name,
      (...args: unknown[]) => {
        if (this.#attempt === attempt) (handle as (...args: unknown[]) => void)(...args);
      },
    ]);
    this.#timer = setTimeout(() => this.#retry("it does not answer"), GREETING_MS);
    try {
      attempt.link = this.#open(Object.fromEntries(guarded) as LinkListener);
    } catch (error) {
      this.#retry(messageOf(error));
    }
  }

  #retry(reason: string): void {
    this.close();
    this.#timer = setTimeout(() => this.#connect(), this.#pause);
    this.#pause = Math.min(LONGEST_RETRY_MS, this.#pause * 2);
    this.#listener.closed(reason);
  }
}
