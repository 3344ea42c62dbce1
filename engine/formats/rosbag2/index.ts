import { messageOf } from "../../problem";
import { batchOf, EMPTY_BATCH, type RawMessage } from "../../source/batch";
import type { Block } from "../../source/block";
import type { Channel } from "../../source/source";
import { encodeText, startsWith } from "../../util/bytes";
import { BLOCK_BYTES, BlockList } from "../block-list";
import type { Format, OpenOptions } from "../format";
import { Pages } from "./pages";
import {
  leavesOf,
  readNode,
  readRows,
  readTables,
  readValues,
  textIn,
  wholeRow,
  type Table,
  type Value,
} from "./sqlite";

export const rosbag2: Format = {
  name: "ROS 2 SQLite bag",
  recognizes: (head) => startsWith(head, encodeText("SQLite format 3\0")),

  async index(file, options) {
    const pages = await Pages.open(file, options.journal);
    const tables = await readTables(pages);
    const [topics, messages] = [tables.get("topics"), tables.get("messages")];
    if (!topics || !messages) throw new Error("it is an SQLite database, but not a ROS 2 bag");
    // Iron and later store definitions; other columns come and go with the version.
    const definitionTable = tables.get("message_definitions");
    const definitions = definitionTable ? await readRows(pages, definitionTable) : [];
    const topicRows = await readRows(pages, topics);

    const list = await listMessages(pages, messages, options);
    const blocks = list.finish();
    const channels = topicRows.map((topic): Channel => {
      const [id, name] = [Number(topic.get("id")), textIn(topic, "type")];
      const definition = definitions.find((each) => each.get("topic_type") === name) ?? new Map();
      const encoding = textIn(definition, "encoding");
      return {
        id,
        topic: textIn(topic, "name"),
        encoding: textIn(topic, "serialization_format") || "cdr",
        schema: {
          name,
          encoding: encoding === "unknown" ? "" : encoding,
          data: encodeText(textIn(definition, "encoded_message_definition")),
        },
        metadata: new Map([["offered_qos_profiles", textIn(topic, "offered_qos_profiles")]]),
        messageCount: list.count(id),
      };
    });
    // Beside the scan it costs little, and tools that add definitions to old bags get some wrong.
    return { profile: "ros2", channels, blocks, checkSchemas: true };
  },
};

/** Reads the pages that hold each row's topic and time, but not those that large messages spill to. */
async function listMessages(pages: Pages, table: Table, options: OpenOptions): Promise<BlockList> {
  const columns = new MessageColumns(table);
  const list = new BlockList(pages.file, () => EMPTY_BATCH);
  let group = { leaves: [] as number[], bytes: 0, ids: [] as number[], times: [] as bigint[] };
  function endGroup(): void {
    const { leaves, ids, times } = group;
    // A page that is only in the write-ahead log lies beyond the end of the file.
    const offset = Math.min(pages.offsetOf(leaves[0] ?? 1), pages.file.size);
    const place = { offset, length: 0, unpack: leafReader(pages, leaves, columns) };
    list.addPacked(place, { channelIds: ids, logTimes: BigInt64Array.from(times) });
    options.onProgress?.(Math.min(1, offset / pages.totalBytes));
    group = { leaves: [], bytes: 0, ids: [], times: [] };
  }

  const damage: { page: number; error: unknown }[] = [];
  const onDamage = (page: number, error: unknown) => damage.push({ page, error });
  for await (const { number, cells } of leavesOf(pages, table.root, onDamage)) {
    try {
      for (const { channelId, logTime } of cells.map(({ local }) => columns.head(local))) {
        group.ids.push(channelId);
        group.times.push(logTime);
      }
      group.leaves.push(number);
      group.bytes += cells.reduce((sum, { size }) => sum + size, 0);
    } catch (error) {
      onDamage(number, error);
    }
    if (group.bytes >= BLOCK_BYTES) endGroup();
  }
  endGroup();
  if (damage[0]) {
    const { page, error } = damage[0];
    const more = damage.length > 1 ? ` and ${damage.length - 1} more` : "";
    const where = `${pages.file.name}: the messages on page ${page}${more}`;
    options.report({ severity: "error", message: `${where} were skipped: ${messageOf(error)}` });
  }
  return list;
}

function leafReader(
  pages: Pages,
  leaves: readonly number[],
  columns: MessageColumns,
): Block["unpack"] {
  return async (_bytes, options) => {
    const messages: RawMessage[] = [];
    for (const leaf of leaves) {
      for (const cell of (await readNode(pages, leaf, options)).cells) {
        const row = cell.overflowPage ? await wholeRow(pages, cell, options) : cell.local;
        messages.push(columns.message(row));
      }
    }
    return batchOf(messages);
  };
}

class MessageColumns {
  readonly #topic: number;
  readonly #time: number;
  readonly #data: number;

  constructor({ columns }: Table) {
    const find = (name: string) => {
      if (!columns.includes(name)) throw new Error(`its table of messages has no column ${name}`);
      return columns.indexOf(name);
    };
    this.#topic = find("topic_id");
    this.#time = find("timestamp");
    this.#data = find("data");
  }

  /** From the start of a row. */
  head(start: Uint8Array): Omit<RawMessage, "data"> {
    return this.#headOf(readValues(start, Math.max(this.#topic, this.#time) + 1));
  }

  message(row: Uint8Array): RawMessage {
    const values = readValues(row);
    const data = values[this.#data];
    const { channelId, logTime } = this.#headOf(values);
    return { channelId, logTime, data: data instanceof Uint8Array ? data : new Uint8Array() };
  }

  #headOf(values: readonly Value[]): Omit<RawMessage, "data"> {
    const [topic, logTime] = [values[this.#topic], values[this.#time]];
    if (typeof topic !== "bigint" || typeof logTime !== "bigint")
      throw new Error("a row is damaged");
    return { channelId: Number(topic), logTime };
  }
}
