import { messageOf } from "../../problem";
import type { Channel, Metadata } from "../../source/source";
import { formatSeconds, type Nanos } from "../../time";
import { getSize64, textOf, toBase64, viewOf } from "../../util/bytes";
import { layoutOf, parseField, type MessageLayout } from "./layout";
import { LOG_CHANNEL_ID, type Subscription } from "./messages";

const FLAG_BITS = { incompatible: 8, appendedOffsets: 16 };
const DATA_APPENDED = 1n;
/** Of one key's values, such as the console output. */
const LONGEST_INFO = 1 << 20;

export class UnsupportedLog extends Error {}

/** All that a ULog holds besides data and text lines. */
export class Definitions {
  readonly channels: Omit<Channel, "messageCount">[] = [];
  readonly parameters = new Map<string, number>();
  readonly problems: string[] = [];
  subscriptions: ReadonlyMap<number, Subscription> = new Map();
  /** Where data was added later, such as a crash dump. What came before can end in mid-message. */
  appendedOffsets: number[] = [];
  readonly #formats = new Map<string, string>();
  readonly #info = new Map<string, string>();
  readonly #changes = new Map<string, string>();
  readonly #dropouts = new Map<string, string>();

  /** `time` is that of the latest data, if there has been any. */
  add(kind: string, body: Uint8Array, time: Nanos | undefined): void {
    const view = viewOf(body);
    if (kind === "B") this.#readFlags(view);
    else if (kind === "F") {
      const text = textOf(body);
      this.#formats.set(text.slice(0, text.indexOf(":")), text.slice(text.indexOf(":") + 1));
    } else if (kind === "A") {
      this.#subscribe(view.getUint16(1, true), textOf(body.subarray(3)), view.getUint8(0));
    } else if (kind === "I") {
      const { name, value } = readKeyValue(body);
      this.#info.set(name, String(value));
    } else if (kind === "M") {
      const { name, value } = readKeyValue(body.subarray(1));
      const before = this.#info.get(name);
      const joined = before === undefined ? "" : before + (body[0] ? "" : "\n");
      if (joined.length < LONGEST_INFO) this.#info.set(name, joined + String(value));
    } else if (kind === "P") {
      const { name, value } = readKeyValue(body);
      if (time === undefined) this.parameters.set(name, Number(value));
      else this.#changes.set(`${name} at ${formatSeconds(time)}`, String(value));
    } else if (kind === "O") {
      this.#dropouts.set(formatSeconds(time ?? 0n), `${view.getUint16(0, true)} ms`);
    }
  }

  metadata(): Metadata[] {
    return [
      { name: "info", values: this.#info },
      { name: "parameter changes", values: this.#changes },
      { name: "dropouts", values: this.#dropouts },
    ].filter(({ values }) => values.size > 0);
  }

  #readFlags(view: DataView): void {
    const incompatible = view.getBigUint64(FLAG_BITS.incompatible, true);
    if (incompatible > DATA_APPENDED) throw new UnsupportedLog("it needs a newer ULog reader");
    if (incompatible !== DATA_APPENDED) return;
    const offsets = [0, 8, 16].map((at) => getSize64(view, FLAG_BITS.appendedOffsets + at));
    this.appendedOffsets = offsets.filter((offset) => offset > 0);
  }

  #subscribe(messageId: number, name: string, instance: number): void {
    const topic = instance === 0 ? name : `${name}/${instance}`;
    const subscriptions = new Map(this.subscriptions);
    this.subscriptions = subscriptions;
    subscriptions.delete(messageId);
    let layout: MessageLayout;
    try {
      layout = layoutOf(name, this.#formats);
    } catch (error) {
      this.problems.push(`${topic} cannot be read: ${messageOf(error)}`);
      return;
    }
    const known = this.channels.find((each) => each.topic === topic);
    const channelId = known?.id ?? LOG_CHANNEL_ID + 1 + this.channels.length;
    if (!known)
      this.channels.push({ id: channelId, topic, encoding: "ros1", schema: layout.schema });
    subscriptions.set(messageId, { channelId, layout });
  }
}

const NUMBER_READERS = new Map<string, (view: DataView) => number | bigint>([
  ["bool", (view) => view.getUint8(0)],
  ["int8_t", (view) => view.getInt8(0)],
  ["uint8_t", (view) => view.getUint8(0)],
  ["int16_t", (view) => view.getInt16(0, true)],
  ["uint16_t", (view) => view.getUint16(0, true)],
  ["int32_t", (view) => view.getInt32(0, true)],
  ["uint32_t", (view) => view.getUint32(0, true)],
  ["int64_t", (view) => view.getBigInt64(0, true)],
  ["uint64_t", (view) => view.getBigUint64(0, true)],
  ["float", (view) => view.getFloat32(0, true)],
  ["double", (view) => view.getFloat64(0, true)],
]);

/** The length of a key, the key as `type name`, and a value. */
function readKeyValue(body: Uint8Array): { name: string; value: string | number | bigint } {
  const valueAt = 1 + viewOf(body).getUint8(0);
  const { type, name, count } = parseField(textOf(body.subarray(1, valueAt)));
  const bytes = body.subarray(valueAt);
  if (type === "char") return { name, value: textOf(bytes) };
  const read = count === undefined ? NUMBER_READERS.get(type) : undefined;
  return { name, value: read ? read(viewOf(bytes)) : toBase64(bytes) };
}
