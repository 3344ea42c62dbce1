import { moving, type Connection } from "../../../../engine/rpc/rpc";
import { bytes, text } from "../messages/fields";
import type { Packed } from "../messages/packed";
import { startWorker } from "../start-worker";
import type { DracoWorker } from "./worker";

/** Decodes one topic's compressed clouds in a worker, one at a time. */
export class DracoQueue {
  readonly #worker: Connection<DracoWorker>;
  readonly #waiting: ((isWanted: boolean) => void)[] = [];
  #isBusy = false;

  constructor(worker = startWorker<DracoWorker>("draco-worker")) {
    this.#worker = worker;
  }

  /** Gives `undefined` for a cloud that is dropped because `room` newer ones are waiting. */
  async decode(message: unknown, room: number): Promise<Packed | undefined> {
    const format = text(message, "format");
    if (format.toLowerCase() !== "draco")
      throw new Error(`The format "${format}" is not supported; only "draco" is`);
    if (this.#isBusy) {
      const turn = new Promise<boolean>((resolve) => this.#waiting.push(resolve));
      this.trim(room);
      if (!(await turn)) return undefined;
    }
    this.#isBusy = true;
    try {
      const data = new Uint8Array(bytes(message));
      return await this.#worker.call.decode(moving(data, data.buffer));
    } finally {
      const next = this.#waiting.shift();
      this.#isBusy = next !== undefined;
      next?.(true);
    }
  }

  /** Drops the oldest of those that wait. */
  trim(room: number): void {
    while (this.#waiting.length > room) this.#waiting.shift()!(false);
  }

  close(): void {
    this.trim(0);
    this.#worker.close();
  }
}
