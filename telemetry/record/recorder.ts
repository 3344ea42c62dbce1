import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";

import { COMPRESSIONS } from "../../engine/formats/mcap/compressions";
import { LARGEST_CHUNK_BYTES } from "../../engine/formats/mcap/write";
import { messageOf, type ReportProblem } from "../../engine/problem";
import type { Nanos } from "../../engine/time";
import { warn } from "../warn";
import type {
  Action,
  FileOptions,
  FinishedFile,
  RecordedChannel,
  Report,
  WorkerSetup,
} from "./protocol";
import { Ring } from "./ring";

const DEFAULT_QUEUE_BYTES = 32 << 20;
const LARGEST_QUEUE_BYTES = 1 << 30;
const DROP_NOTICE_MS = 1000;
/** Every bundle that holds this code lies in a folder of `dist`. */
const workerPath = () => join(__dirname, "..", "telemetry", "record-worker.cjs");

export interface RecorderOptions extends FileOptions {
  /** How much may wait for the disk; 32 MiB by default. More is dropped, counted and reported. */
  readonly queueBytes?: number;
  /** Hears of drops as warnings, and of a failed write as an error. The default prints them. */
  readonly onProblem?: ReportProblem;
  /** Hears of each file as it is begun. */
  readonly onOpen?: (path: string) => void;
  /** Hears of each file once it is closed. */
  readonly onFile?: (file: FinishedFile) => void;
}

/** Queues a copy of a message. `false` where it was dropped. */
export type WriteMessage = (time: Nanos, data: Uint8Array) => boolean;

/** Writes messages to MCAP files on a thread of its own, and can move on to another folder. */
export class Recorder {
  readonly #options: RecorderOptions;
  readonly #report: ReportProblem;
  readonly #ring: Ring;
  readonly #worker: Worker;
  readonly #waiting: { resolve(path: string): void; reject(error: Error): void }[] = [];
  #channelCount = 0;
  #queued = 0;
  #dropped = 0;
  #overflowed = 0;
  #nextNotice = 0;
  #noticeTimer: NodeJS.Timeout | undefined;
  #failure: Error | undefined;
  #closing: Promise<void> | undefined;
  #hasEnded = false;
  #path = "";

  /** Resolves once the first file is open. */
  static async start(options: RecorderOptions, profile = ""): Promise<Recorder> {
    checkOptions(options);
    const recorder = new Recorder(options, profile);
    await recorder.#nextAnswer();
    return recorder;
  }

  private constructor(options: RecorderOptions, profile: string) {
    const { directory = ".", base, timestamp, force, compression, chunkSize } = options;
    this.#options = options;
    this.#report = options.onProblem ?? warn;
    this.#ring = Ring.create(options.queueBytes ?? DEFAULT_QUEUE_BYTES);
    const files = { directory: resolve(directory), base, timestamp, force, compression, chunkSize };
    const workerData: WorkerSetup = { ...files, profile, ring: this.#ring.memory };
    this.#worker = new Worker(workerPath(), { workerData, execArgv: [] });
    this.#worker.on("message", (report: Report) => this.#receive(report));
    this.#worker.on("error", (error) =>
      this.#fail(`Cannot write ${this.#path}: ${messageOf(error)}`),
    );
    this.#worker.on("exit", () => {
      this.#hasEnded = true;
      process.off("beforeExit", this.#closeAtExit);
      for (const each of this.#waiting.splice(0))
        each.reject(this.#failure ?? new Error("The recording has ended"));
    });
    process.on("beforeExit", this.#closeAtExit);
  }

  /** Of the file that is being written. */
  get path(): string {
    return this.#path;
  }

  /** How many messages have met a full queue or a failed file. */
  get dropped(): number {
    return this.#dropped;
  }

  /** Its sequence numbers count from 1 across all files, and skip what was dropped. */
  addChannel(channel: RecordedChannel): WriteMessage {
    const id = this.#channelCount++;
    let sequence = 0;
    this.#send({ kind: "channel", channel });
    return (time, data) => {
      if (this.#closing) throw new Error(`Cannot write ${this.#path}: it has been closed`);
      if (this.#ring.push(id, time, ++sequence, data)) {
        this.#queued++;
        return !this.#failure;
      }
      this.#dropped++;
      this.#overflowed++;
      // A loop that never yields gets no timers, so it is told from here.
      if (performance.now() >= this.#nextNotice) this.#noticeDrops();
      else this.#noticeTimer ??= setTimeout(() => this.#noticeDrops(), DROP_NOTICE_MS).unref();
      return false;
    };
  }

  /**
   * Later messages go to a new file in that folder, whose path it gives. Where it rejects, they go
   * on in the present file.
   */
  async rotate(directory: string): Promise<string> {
    if (this.#closing) throw new Error(`Cannot rotate ${this.#path}: it has been closed`);
    this.#send({ kind: "rotate", directory: resolve(directory) });
    return await this.#nextAnswer();
  }

  /** Writes all that is queued, and the index. Rejects where the last file could not be written. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  async #close(): Promise<void> {
    this.#send({ kind: "close" });
    await this.#nextAnswer().finally(() => this.#noticeDrops());
    if (this.#failure) throw this.#failure;
  }

  /** A program that just runs out of work still gets an indexed file. A failure has been reported. */
  readonly #closeAtExit = () => void this.close().catch(() => undefined);

  #send(action: Action): void {
    this.#worker.postMessage({ ...action, after: this.#queued });
  }

  #nextAnswer(): Promise<string> {
    if (this.#hasEnded)
      return Promise.reject(this.#failure ?? new Error("The recording has ended"));
    this.#worker.ref();
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #receive(report: Report): void {
    if (report.kind === "finished") this.#options.onFile?.(report.file);
    else if (report.kind === "lost") this.#dropped += report.count;
    else if (report.kind === "failed") this.#fail(report.reason);
    else {
      const waiting = this.#waiting.shift()!;
      if (this.#waiting.length === 0) this.#worker.unref();
      if (report.kind === "refusal") waiting.reject(new Error(report.reason));
      else waiting.resolve(report.path);
      if (report.kind === "refusal" || report.path === "") return;
      this.#path = report.path;
      this.#failure = undefined;
      this.#options.onOpen?.(report.path);
    }
  }

  #fail(message: string): void {
    this.#failure = new Error(message);
    this.#report({ severity: "error", message });
  }

  #noticeDrops(): void {
    const count = this.#overflowed;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = undefined;
    if (count === 0) return;
    this.#overflowed = 0;
    this.#nextNotice = performance.now() + DROP_NOTICE_MS;
    const message = `The queue for ${this.#path} was full. Messages dropped so far: ${this.#dropped}`;
    this.#report({ severity: "warning", message });
  }
}

function checkOptions({
  base,
  compression = "zstd",
  chunkSize = 1,
  queueBytes = 1,
}: RecorderOptions) {
  if (!base || /[/\\\0]/.test(base))
    throw new Error(
      `${JSON.stringify(base)} cannot begin a file's name: it is empty or has a slash`,
    );
  if (!COMPRESSIONS.includes(compression))
    throw new Error(`The compression is one of ${COMPRESSIONS.join(", ")}, not ${compression}`);
  checkBytes("chunk size", chunkSize, LARGEST_CHUNK_BYTES);
  checkBytes("queue size", queueBytes, LARGEST_QUEUE_BYTES);
}

function checkBytes(what: string, bytes: number, most: number): void {
  if (!(Number.isInteger(bytes) && bytes > 0 && bytes <= most))
    throw new Error(`The ${what} is a number of bytes from 1 to ${most}, not ${bytes}`);
}
