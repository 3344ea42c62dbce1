import { batchOf, type MessageBatch, type RawMessage } from "../../source/batch";
import type { ByteSource } from "../../source/byte-source";
import type { Schema } from "../../source/source";
import type { Spool } from "../../source/spool";
import type { Nanos } from "../../time";
import { encodeText, textOf } from "../../util/bytes";
import { BlockList } from "../block-list";
import type { FileIndex } from "../format";

const CHANNEL_ID = 0;
const [SPACE, LINE_FEED] = [0x20, 0x0a];

export interface TimedJson {
  readonly time: Nanos;
  readonly json: string;
}

/**
 * The one topic of a text file. A line's time can depend on all lines before it, so the file is
 * parsed once, into a spool of lines that each hold a time and a message.
 */
export class SpooledTopic {
  readonly #file: ByteSource;
  readonly #spool: Spool;
  readonly #blocks: BlockList;
  #size = 0;

  constructor(file: ByteSource, spool: Spool) {
    this.#file = file;
    this.#spool = spool;
    this.#blocks = new BlockList(file, unpack);
  }

  get count(): number {
    return this.#blocks.count(CHANNEL_ID);
  }

  async add(messages: readonly TimedJson[]): Promise<void> {
    const bytes = encodeText(messages.map(({ time, json }) => `${time} ${json}\n`).join(""));
    const logTimes = BigInt64Array.from(messages, ({ time }) => time);
    const channelIds = new Uint8Array(messages.length).fill(CHANNEL_ID);
    this.#blocks.addPacked(
      { offset: this.#size, length: bytes.length, unpack },
      { channelIds, logTimes },
    );
    this.#size += bytes.length;
    await this.#spool.write(bytes);
  }

  /** The topic is named as the file is. */
  finish(schema: Schema): FileIndex {
    const { name } = this.#file;
    const file = this.#spool.finish(name);
    const topic = name.slice(name.lastIndexOf("/") + 1);
    return {
      channels: [{ id: CHANNEL_ID, topic, encoding: "json", schema, messageCount: this.count }],
      blocks: this.#blocks.finish().map((block) => ({ ...block, file })),
    };
  }
}

function unpack(bytes: Uint8Array): MessageBatch {
  const messages: RawMessage[] = [];
  for (let start = 0; start < bytes.length;) {
    const space = bytes.indexOf(SPACE, start);
    const end = bytes.indexOf(LINE_FEED, space);
    const logTime = BigInt(textOf(bytes.subarray(start, space)));
    messages.push({ channelId: CHANNEL_ID, logTime, data: bytes.subarray(space + 1, end) });
    start = end + 1;
  }
  return batchOf(messages);
}
