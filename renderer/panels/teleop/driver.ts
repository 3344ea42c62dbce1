import type { Direction } from "./config";

/** Sends a command at a steady rate while anything is held, and one to stop when nothing is. */
export class Driver {
  readonly #send: (held: ReadonlySet<Direction>) => void;
  readonly #rate: number;
  /** By the key or pointer that holds it. */
  readonly #held = new Map<string, Direction>();
  #repeating: ReturnType<typeof setInterval> | undefined;

  constructor(rate: number, send: (held: ReadonlySet<Direction>) => void) {
    this.#rate = rate;
    this.#send = send;
  }

  press(holder: string, direction: Direction): void {
    this.#held.set(holder, direction);
    this.#update();
  }

  release(holder: string): void {
    if (this.#held.delete(holder)) this.#update();
  }

  releaseAll(): void {
    if (this.#held.size === 0) return;
    this.#held.clear();
    this.#update();
  }

  #update(): void {
    const send = () => this.#send(new Set(this.#held.values()));
    clearInterval(this.#repeating);
    if (this.#held.size > 0) this.#repeating = setInterval(send, 1000 / this.#rate);
    send();
  }
}
