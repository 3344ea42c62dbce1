import type { Duplex } from "node:stream";

import type { WebSocket } from "ws";

import { stringifyExact } from "../../engine/codecs/encode/json";
import { messageOf } from "../../engine/problem";
import type { Client, ServerOptions, StatusLevel } from "./options";

const LEVELS: readonly StatusLevel[] = ["info", "warning", "error"];
/** What cannot be dropped has this much room, after which the client is cut off. */
const MOST_CONTROL_BYTES = 64 << 20;
/** What an unsent frame costs beside its bytes. */
const FRAME_OVERHEAD_BYTES = 256;
const DROP_NOTICE_MS = 1000;

/** One connected client. However slowly it reads, what waits for it is bounded. */
export class Peer implements Client {
  readonly #socket: WebSocket;
  readonly #stream: Duplex;
  readonly #mostCalls: number;
  readonly #mostUnsentBytes: number;
  readonly #left = new AbortController();
  readonly signal = this.#left.signal;
  #controlBytes = 0;
  #calls = 0;
  #dropped = 0;
  #dropNotice: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, stream: Duplex, options: ServerOptions) {
    this.#socket = socket;
    this.#stream = stream;
    this.#mostCalls = options.mostCalls ?? 32;
    this.#mostUnsentBytes = options.mostUnsentBytes ?? 16 << 20;
    // A close follows every error.
    socket.on("error", () => undefined);
    socket.on("close", () => {
      clearTimeout(this.#dropNotice);
      this.#left.abort(new Error("the client has left"));
    });
  }

  get isBehind(): boolean {
    return this.#socket.bufferedAmount > this.#mostUnsentBytes;
  }

  /** Dropped, and counted, where the client is too far behind. */
  sendData(frame: Uint8Array): boolean {
    if (!this.isBehind) {
      this.#gatherWrites();
      this.#socket.send(frame);
      return true;
    }
    this.#dropped++;
    this.#dropNotice ??= setTimeout(() => {
      this.#dropNotice = undefined;
      const message = `${this.#dropped} messages were dropped, because the connection is too slow`;
      this.sendStatus("warning", message, "dropped");
    }, DROP_NOTICE_MS);
    return false;
  }

  /** A binary frame, or JSON. */
  send(message: Uint8Array | object): void {
    const frame = message instanceof Uint8Array ? message : stringifyExact(message);
    const cost = frame.length + FRAME_OVERHEAD_BYTES;
    if (this.#controlBytes > MOST_CONTROL_BYTES) this.#socket.terminate();
    this.#controlBytes += cost;
    this.#socket.send(frame, () => (this.#controlBytes -= cost));
  }

  /** For an answer of any size. The call that waits for this is what bounds it. */
  sendAnswer(frame: Uint8Array): Promise<void> {
    return new Promise((sent) => this.#socket.send(frame, () => sent()));
  }

  sendStatus(level: StatusLevel, message: string, id?: string): void {
    this.send({ op: "status", level: LEVELS.indexOf(level), message, id });
  }

  /** Runs a handler without holding up other messages. A refusal or a throw goes to `onFailure`. */
  call(handle: () => unknown, onFailure = (reason: string) => this.sendStatus("error", reason)) {
    if (this.#calls >= this.#mostCalls) {
      onFailure(`at most ${this.#mostCalls} calls can be in flight`);
      return;
    }
    try {
      const result = handle();
      // A plain handler is over already, so a burst of them never meets the limit.
      if (!(result instanceof Promise)) return;
      this.#calls++;
      void result
        .catch((error: unknown) => onFailure(messageOf(error)))
        .finally(() => this.#calls--);
    } catch (error) {
      onFailure(messageOf(error));
    }
  }

  /** All that is sent in one turn of the event loop goes out in one system call. */
  #gatherWrites(): void {
    if (this.#stream.writableCorked > 0) return;
    this.#stream.cork();
    process.nextTick(() => this.#stream.uncork());
  }
}
