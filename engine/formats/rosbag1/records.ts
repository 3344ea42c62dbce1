import { allocateBatch, type MessageBatch } from "../../source/batch";
import type { Channel } from "../../source/source";
import { NANOS_PER_SECOND, type Nanos } from "../../time";
import { bytesOf, decodeText, getSize64, textOf, viewOf } from "../../util/bytes";
import { decompress } from "../compression";

export const OP = { message: 2, bagHeader: 3, indexData: 4, chunk: 5, chunkInfo: 6, connection: 7 };
const EQUALS = 0x3d;

/** The `name=value` fields of a record's header or of a connection, read in place. */
export class Header {
  readonly #view: DataView;
  readonly #start: number;
  readonly #end: number;
  #valueEnd = 0;

  constructor(view: DataView, start: number, end: number) {
    this.#view = view;
    this.#start = start;
    this.#end = end;
  }

  get op(): number {
    return this.#view.getUint8(this.#require("op", 1));
  }

  uint32(name: string): number {
    return this.#view.getUint32(this.#require(name, 4), true);
  }

  size(name: string): number {
    return getSize64(this.#view, this.#require(name, 8));
  }

  time(name: string): Nanos {
    const at = this.#require(name, 8);
    const [sec, nsec] = [this.#view.getUint32(at, true), this.#view.getUint32(at + 4, true)];
    return BigInt(sec) * NANOS_PER_SECOND + BigInt(nsec);
  }

  bytes(name: string): Uint8Array | undefined {
    const at = this.#find(name);
    return at < 0 ? undefined : bytesOf(this.#view, at, this.#valueEnd);
  }

  text(name: string): string {
    const at = this.#find(name);
    return at < 0 ? "" : decodeText(this.#view, at, this.#valueEnd);
  }

  #require(name: string, size: number): number {
    const at = this.#find(name);
    if (at < 0 || this.#valueEnd - at !== size) throw new Error("a record's header is damaged");
    return at;
  }

  /** Where the value starts, or -1. */
  #find(name: string): number {
    const view = this.#view;
    for (let at = this.#start; at + 4 <= this.#end; at = this.#valueEnd) {
      this.#valueEnd = at + 4 + view.getUint32(at, true);
      if (this.#valueEnd > this.#end) break;
      const equalsAt = at + 4 + name.length;
      if (equalsAt >= this.#valueEnd || view.getUint8(equalsAt) !== EQUALS) continue;
      let same = 0;
      while (same < name.length && view.getUint8(at + 4 + same) === name.charCodeAt(same)) same++;
      if (same === name.length) return equalsAt + 1;
    }
    return -1;
  }
}

/** A header and data, each after its 32-bit length. */
export interface BagRecord {
  readonly header: Header;
  readonly dataStart: number;
  readonly end: number;
}

export function recordAt(view: DataView, at: number): BagRecord {
  const lengthAt = (place: number) =>
    place + 4 > view.byteLength ? Infinity : view.getUint32(place, true);
  const headerEnd = at + 4 + lengthAt(at);
  const end = headerEnd + 4 + lengthAt(headerEnd);
  if (end > view.byteLength) throw new Error("a record has an impossible length");
  return { header: new Header(view, at + 4, headerEnd), dataStart: headerEnd + 4, end };
}

export type Connection = Omit<Channel, "messageCount">;

export function readConnection(view: DataView, { header, dataStart, end }: BagRecord): Connection {
  const details = new Header(view, dataStart, end);
  const data = details.bytes("message_definition")?.slice() ?? new Uint8Array();
  const metadata = ["callerid", "latching", "md5sum"].flatMap((key) => {
    const value = details.bytes(key);
    return value ? [[key, textOf(value)] as const] : [];
  });
  return {
    id: header.uint32("conn"),
    topic: header.text("topic"),
    encoding: "ros1",
    schema: { name: details.text("type"), encoding: "ros1msg", data },
    metadata: new Map(metadata),
  };
}

/** Takes a whole chunk record, and gives the records in it. */
export async function chunkRecords(bytes: Uint8Array): Promise<Uint8Array> {
  const { header, dataStart, end } = recordAt(viewOf(bytes), 0);
  const compression = header.text("compression");
  const data = bytes.subarray(dataStart, end);
  return await decompress(compression === "none" ? "" : compression, data, header.uint32("size"));
}

export async function unpackChunk(bytes: Uint8Array): Promise<MessageBatch> {
  return indexMessages(await chunkRecords(bytes));
}

export function indexMessages(
  records: Uint8Array,
  connections?: Map<number, Connection>,
): MessageBatch {
  const view = viewOf(records);
  const messages: BagRecord[] = [];
  for (let at = 0; at < records.length;) {
    const record = recordAt(view, at);
    const { op } = record.header;
    if (op === OP.message) messages.push(record);
    else if (op === OP.connection) {
      connections?.set(record.header.uint32("conn"), readConnection(view, record));
    }
    at = record.end;
  }
  const batch = allocateBatch(messages.length, records);
  messages.forEach(({ header, dataStart, end }, row) => {
    batch.channelIds[row] = header.uint32("conn");
    batch.logTimes[row] = batch.publishTimes[row] = header.time("time");
    batch.offsets[row] = dataStart;
    batch.sizes[row] = end - dataStart;
  });
  return batch;
}
