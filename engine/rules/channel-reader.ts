import type { ValueType } from "../../extensions-sdk/api/value-type";
import type { Codec, MessageReader } from "../codecs/codec";
import type { ChannelCodecs } from "../codecs/registry";
import type { Selector } from "../paths/path";
import type { Channel } from "../source/source";
import { UNKNOWN } from "../value-type";
import { didYouMean } from "./diagnostic";
import type { FieldPath, Origin } from "./term";
import { partOf } from "./values/operators";
import { fieldOf, fromDecoded, type Value } from "./values/value";

/** Their messages can hold fields that the schema does not list. */
const OPEN_ENCODINGS = new Set(["json", "cbor", "msgpack"]);

/** As much of a path as the schema can vouch for. */
interface Resolved {
  readonly selectors: readonly Selector[];
  readonly type: ValueType;
  /** Set where the schema rules out the next key. */
  readonly missing?: string | number;
}

/** Reads the fields of one channel's messages, each by the cheapest way that its codec has. */
export class ChannelReader implements Origin {
  readonly topic: string;
  readonly msgtype: string;
  readonly #channel: Channel;
  readonly #codecs: ChannelCodecs;
  readonly #readers: (MessageReader<Value> | undefined)[] = [];
  #decoded?: { view: DataView; start: number; message: Value };

  constructor(channel: Channel, codecs: ChannelCodecs) {
    this.topic = channel.topic;
    this.msgtype = channel.schema?.name ?? "";
    this.#channel = channel;
    this.#codecs = codecs;
  }

  mayHave(path: FieldPath): boolean {
    const codec = this.#codecs.get(this.#channel);
    if (!codec) return false;
    return OPEN_ENCODINGS.has(this.#channel.encoding) || resolve(codec, path).missing === undefined;
  }

  /** For a path that the messages lack, a sentence that offers a similar field; or nothing. */
  suggestField(path: FieldPath): string {
    const codec = this.#codecs.get(this.#channel);
    const { type, missing } = codec ? resolve(codec, path) : { type: UNKNOWN };
    const names = type.kind === "struct" ? type.fields.map(({ name }) => name) : [];
    return didYouMean(String(missing), names);
  }

  /** A field of a malformed message is missing. */
  read(path: FieldPath, view: DataView, start: number, end: number): Value {
    try {
      return (this.#readers[path.slot] ??= this.#compile(path))(view, start, end);
    } catch (error) {
      this.#codecs.reportBadMessage(this.#channel, error);
      return null;
    }
  }

  #compile(path: FieldPath): MessageReader<Value> {
    const codec = this.#codecs.get(this.#channel);
    if (!codec || !this.mayHave(path)) return () => null;
    const { selectors, type } = resolve(codec, path);
    let found: unknown;
    const extract =
      selectors.length > 0 && codec.compileExtractor?.(selectors, (value) => (found = value));
    if (!extract) {
      return (view, start, end) => follow(this.#decode(codec, view, start, end), path.keys);
    }
    const rest = path.keys.slice(selectors.length);
    return (view, start, end) => {
      found = undefined;
      extract(view, start, end);
      return follow(fromDecoded(found, type), rest);
    };
  }

  /** Once for all of a message's fields. */
  #decode(codec: Codec, view: DataView, start: number, end: number): Value {
    if (this.#decoded?.view !== view || this.#decoded.start !== start) {
      const message = fromDecoded(codec.decode(view, start, end), codec.type);
      this.#decoded = { view, start, message };
    }
    return this.#decoded.message;
  }
}

function follow(value: Value, keys: FieldPath["keys"]): Value {
  let part = value;
  for (const key of keys) part = partOf(part, key);
  return part;
}

function resolve(codec: Codec, { keys }: FieldPath): Resolved {
  const selectors: Selector[] = [];
  let { type } = codec;
  for (const key of keys) {
    const field = typeof key === "string" ? fieldOf(type, key) : undefined;
    if (field) {
      selectors.push({ kind: "field", name: field.name });
      type = field.type;
    } else if (type.kind === "array" && typeof key === "number") {
      selectors.push({ kind: "slice", first: key, last: key, single: true });
      type = type.element;
    } else {
      const isCharacter = type.kind === "string" && typeof key === "number";
      return { selectors, type, missing: type.kind === "unknown" || isCharacter ? undefined : key };
    }
  }
  return { selectors, type };
}
