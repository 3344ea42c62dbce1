import { EMPTY_BATCH } from "../../source/batch";
import type { ByteSource } from "../../source/byte-source";
import type { Nanos } from "../../time";
import { encodeText, startsWith, viewOf } from "../../util/bytes";
import { BLOCK_BYTES, BlockList } from "../block-list";
import { FileWindow } from "../file-window";
import type { FileIndex, Format, OpenOptions } from "../format";
import { LOG_SCHEMA } from "../log-schema";
import { partSkipped, scanStopped } from "../scan-problems";
import { Definitions, UnsupportedLog } from "./definitions";
import {
  HEADER_BYTES,
  identify,
  isTimed,
  LOG_CHANNEL_ID,
  unpackStretch,
  type Context,
} from "./messages";

const MAGIC = encodeText("ULog\x01\x12\x35");
const FILE_HEADER_BYTES = 16;
const START_TIME_AT = 8;
/** A whole sync message, which the logger writes now and then so that a reader can find its place. */
const SYNC = [8, 0, 0x53, 0x2f, 0x73, 0x13, 0x20, 0x25, 0x0c, 0xbb, 0x12];
const LONGEST_MESSAGE = HEADER_BYTES + 0xffff;

export const ulog: Format = {
  name: "ULog",
  recognizes: (head) => startsWith(head, MAGIC),
  index: (file, options) => new Scan(file, options).run(),
};

/** A ULog has no index, so it is read once from end to end. */
class Scan {
  readonly #file: ByteSource;
  readonly #options: OpenOptions;
  readonly #window: FileWindow;
  readonly #blocks: BlockList;
  readonly #definitions = new Definitions();
  #stretch = { offset: 0, end: 0, time: 0n, channelIds: [] as number[], times: [] as Nanos[] };
  #latestTime: Nanos | undefined;
  #unreadable = 0;

  constructor(file: ByteSource, options: OpenOptions) {
    this.#file = file;
    this.#options = options;
    this.#window = new FileWindow(file, options.onProgress);
    this.#blocks = new BlockList(file, () => EMPTY_BATCH);
  }

  async run(): Promise<FileIndex> {
    const file = this.#file;
    const window = this.#window;
    if (file.size < FILE_HEADER_BYTES) throw new Error("the file ends in the middle of its header");
    const header = viewOf(await window.read(0, FILE_HEADER_BYTES));
    const began = header.getBigUint64(START_TIME_AT, true) * 1000n;
    for (let offset = FILE_HEADER_BYTES; offset < file.size;) {
      const wanted = Math.min(LONGEST_MESSAGE, file.size - offset);
      if (!window.has(offset, wanted)) await window.load(offset, wanted);
      const at = offset - window.start;
      const hasHeader = wanted >= HEADER_BYTES;
      const end = hasHeader ? offset + HEADER_BYTES + window.view.getUint16(at, true) : Infinity;
      const kind = hasHeader ? window.view.getUint8(at + 2) : 0;
      const appended = this.#definitions.appendedOffsets.find((each) => each > offset);
      if (end <= Math.min(appended ?? Infinity, file.size) && isLetter(kind)) {
        this.#take(kind, offset, end);
        offset = end;
      } else {
        this.#endStretch();
        const isCutByAppending = appended !== undefined && end > appended && appended <= file.size;
        offset = isCutByAppending ? appended : await this.#recover(offset, end > file.size);
      }
    }
    this.#endStretch();
    return { ...this.#result(), began };
  }

  #take(kind: number, offset: number, end: number): void {
    const window = this.#window;
    const body = offset + HEADER_BYTES;
    if (!isTimed(kind)) {
      const letter = String.fromCharCode(kind);
      // A stretch is read with one set of subscriptions, and an id can be used again.
      if (letter === "A") this.#endStretch();
      try {
        this.#definitions.add(letter, window.bytes(body, end - body), this.#latestTime);
      } catch (error) {
        if (error instanceof UnsupportedLog) throw error;
        this.#unreadable++;
      }
      return;
    }
    const previous = this.#latestTime ?? 0n;
    const { subscriptions } = this.#definitions;
    const message = identify(
      window.view,
      body - window.start,
      end - window.start,
      subscriptions,
      previous,
    );
    if (!message) {
      this.#unreadable++;
      return;
    }
    if (end - this.#stretch.offset > BLOCK_BYTES) this.#endStretch();
    const stretch = this.#stretch;
    if (stretch.times.length === 0) Object.assign(stretch, { offset, time: previous });
    stretch.end = end;
    stretch.channelIds.push(message.channelId);
    stretch.times.push(message.time);
    this.#latestTime = message.time > previous ? message.time : previous;
  }

  #endStretch(): void {
    const { offset, end, time, channelIds, times } = this.#stretch;
    if (times.length === 0) return;
    const context = { subscriptions: this.#definitions.subscriptions, time };
    const place = { offset, length: end - offset, unpack: readerFor(context) };
    this.#blocks.addPacked(place, { channelIds, logTimes: BigInt64Array.from(times) });
    this.#stretch = { offset: end, end, time, channelIds: [], times: [] };
  }

  /** Reports the damage at `offset`, and gives where reading can go on. */
  async #recover(offset: number, isCut: boolean): Promise<number> {
    const file = this.#file;
    for (let from = offset + 1; from + SYNC.length <= file.size; from += BLOCK_BYTES) {
      const bytes = await this.#window.read(
        from,
        Math.min(BLOCK_BYTES + SYNC.length, file.size - from),
      );
      for (let at = -1; (at = bytes.indexOf(SYNC[0]!, at + 1)) >= 0;) {
        if (bytes[at + 2] !== SYNC[2] || !startsWith(bytes.subarray(at), SYNC)) continue;
        const cause = `${from + at - offset} bytes are damaged`;
        this.#options.report(partSkipped(file, "data", offset, cause));
        return from + at;
      }
    }
    const cause = isCut ? "the file ends in the middle of a message" : "no message starts there";
    this.#options.report(scanStopped(file, offset, cause));
    return file.size;
  }

  #result(): FileIndex {
    const { problems, parameters } = this.#definitions;
    if (this.#unreadable > 0) problems.push(`${this.#unreadable} malformed messages were skipped`);
    for (const problem of problems) {
      this.#options.report({ severity: "warning", message: `${this.#file.name}: ${problem}` });
    }
    const channels = [...this.#definitions.channels];
    if (this.#blocks.count(LOG_CHANNEL_ID) > 0) {
      channels.push({
        id: LOG_CHANNEL_ID,
        topic: "log_messages",
        encoding: "json",
        schema: LOG_SCHEMA,
      });
    }
    return {
      profile: "ulog",
      channels: channels.map((each) => ({ ...each, messageCount: this.#blocks.count(each.id) })),
      blocks: this.#blocks.finish(),
      metadata: this.#definitions.metadata(),
      parameters,
    };
  }
}

function readerFor(context: Context) {
  return (bytes: Uint8Array) => unpackStretch(bytes, context);
}

/** Kinds that a later version adds are skipped, but all are capital letters. */
function isLetter(kind: number): boolean {
  return kind >= 0x41 && kind <= 0x5a;
}
