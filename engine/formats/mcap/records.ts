import { Opcode } from "@mcap/core";

import type { Metadata, Schema } from "../../source/source";
import { bytesOf, decodeText, getSize64, viewOf } from "../../util/bytes";

/** An opcode, then a 64-bit length. */
export const RECORD_HEADER = 1 + 8;
export const MESSAGE = { channelId: 0, sequence: 2, logTime: 6, publishTime: 14, data: 22 };

/** Reads the fields of one record in turn. None can pass the record's end. */
export class Fields {
  readonly #view: DataView;
  at: number;

  constructor(bytes: Uint8Array, at = RECORD_HEADER) {
    this.#view = viewOf(bytes);
    this.at = at;
  }

  uint16(): number {
    return this.#view.getUint16(this.#take(2), true);
  }

  uint32(): number {
    return this.#view.getUint32(this.#take(4), true);
  }

  size(): number {
    return getSize64(this.#view, this.#take(8));
  }

  time(): bigint {
    return this.#view.getBigInt64(this.#take(8), true);
  }

  bytes(length: number): Uint8Array {
    return bytesOf(this.#view, this.#take(length), this.at);
  }

  text(): string {
    return decodeText(this.#view, this.#take(this.uint32()), this.at);
  }

  map(): Map<string, string> {
    const end = this.uint32() + this.at;
    const map = new Map<string, string>();
    while (this.at < end) map.set(this.text(), this.text());
    return map;
  }

  #take(length: number): number {
    if (this.at + length > this.#view.byteLength) throw new Error("a record is damaged");
    return (this.at += length) - length;
  }
}

/** Gathers Schema and Channel records, wherever they are. */
export class Definitions {
  readonly #schemas = new Map<number, Schema>();
  readonly #channels = new Map<number, ReturnType<typeof readChannel>>();

  /** Takes a whole record, and ignores those of other kinds. */
  add(record: Uint8Array): void {
    const fields = new Fields(record);
    if (record[0] === Opcode.SCHEMA) {
      const [id, name, encoding] = [fields.uint16(), fields.text(), fields.text()];
      const data = fields.bytes(fields.uint32());
      if (!this.#schemas.has(id)) this.#schemas.set(id, { name, encoding, data: data.slice() });
    } else if (record[0] === Opcode.CHANNEL) {
      const channel = readChannel(fields);
      if (!this.#channels.has(channel.id)) this.#channels.set(channel.id, channel);
    }
  }

  hasAllSchemas(): boolean {
    return [...this.#channels.values()].every(
      ({ schemaId }) => schemaId === 0 || this.#schemas.has(schemaId),
    );
  }

  channels() {
    return [...this.#channels.values()].map(({ schemaId, ...channel }) => ({
      ...channel,
      schema: this.#schemas.get(schemaId),
    }));
  }
}

function readChannel(fields: Fields) {
  const [id, schemaId] = [fields.uint16(), fields.uint16()];
  return { id, schemaId, topic: fields.text(), encoding: fields.text(), metadata: fields.map() };
}

export function readMetadata(record: Uint8Array): Metadata {
  const fields = new Fields(record);
  return { name: fields.text(), values: fields.map() };
}
