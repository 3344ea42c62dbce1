import protobuf from "protobufjs";
import descriptor from "protobufjs/ext/descriptor.js";

import type { StructType, ValueType } from "../../extensions-sdk/api/value-type";
import type { Codec } from "../codecs/codec";
import { ABSENT, compileLocator, isEnabled } from "../codecs/data-tamer/locate";
import { WIRE } from "../codecs/protobuf/wire";
import type { Schema } from "../source/source";
import { encodeText, viewOf } from "../util/bytes";

// The shape and the names are those of `data_tamer_tools`, so that layouts made for it keep working.
const PACKAGE = "dtfg.rt";
const RESERVED_NUMBERS = { first: 19_000, count: 1000 };
/** Types that contain others many times over can describe more leaves than memory holds. */
const MOST_LEAVES = 200_000;

/** Copies one value from a snapshot, and gives the offset after it. */
type Copy = (view: DataView, at: number, to: protobuf.Writer) => number;

interface Scalar {
  readonly type: string;
  readonly wireType: number;
  readonly copy: Copy;
}

const varint = (type: string, copy: Copy): Scalar => ({ type, wireType: WIRE.varint, copy });
const long = (view: DataView, at: number, unsigned: boolean) => ({
  low: view.getInt32(at, true),
  high: view.getInt32(at + 4, true),
  unsigned,
});

const SCALARS = {
  bool: varint("BOOL", (view, at, to) => (to.bool(view.getUint8(at) !== 0), at + 1)),
  int8: varint("SINT32", (view, at, to) => (to.sint32(view.getInt8(at)), at + 1)),
  int16: varint("SINT32", (view, at, to) => (to.sint32(view.getInt16(at, true)), at + 2)),
  int32: varint("SINT32", (view, at, to) => (to.sint32(view.getInt32(at, true)), at + 4)),
  int64: varint("SINT64", (view, at, to) => (to.sint64(long(view, at, false)), at + 8)),
  uint8: varint("UINT32", (view, at, to) => (to.uint32(view.getUint8(at)), at + 1)),
  uint16: varint("UINT32", (view, at, to) => (to.uint32(view.getUint16(at, true)), at + 2)),
  uint32: varint("UINT32", (view, at, to) => (to.uint32(view.getUint32(at, true)), at + 4)),
  uint64: varint("UINT64", (view, at, to) => (to.uint64(long(view, at, true)), at + 8)),
  float32: {
    type: "FLOAT",
    wireType: WIRE.fixed32,
    copy: (view, at, to) => (to.float(view.getFloat32(at, true)), at + 4),
  },
  float64: {
    type: "DOUBLE",
    wireType: WIRE.fixed64,
    copy: (view, at, to) => (to.double(view.getFloat64(at, true)), at + 8),
  },
} satisfies Record<string, Scalar>;

/** A DataTamer channel as one flat proto2 message, with a field for each number in it. */
export function protobufTranscoder(codec: Codec, hash: string) {
  const { fields } = codec.type as StructType;
  const leaves = new Leaves();
  const copies = fields.map(({ name, type }) =>
    type.kind === "unknown" ? undefined : leaves.copierFor(type, name, false),
  );
  const checkLength = compileLocator(fields, ABSENT);
  return {
    schema: leaves.schema(`Snap_${hash}`),
    transcode(snapshot: Uint8Array): Uint8Array {
      const view = viewOf(snapshot);
      checkLength(view, 0, snapshot.length);
      const writer = new protobuf.Writer();
      let at = 4 + view.getUint32(0, true) + 4;
      for (let index = 0; index < copies.length; index++) {
        if (!isEnabled(view, 0, index)) continue;
        const copy = copies[index];
        if (!copy) break;
        at = copy(view, at, writer);
      }
      return writer.finish();
    },
  };
}

class Leaves {
  readonly #fields: object[] = [];
  readonly #names = new Set<string>();
  readonly #repeats = new Map<string, number>();
  #visited = 0;

  copierFor(type: ValueType, path: string, isRepeated: boolean): Copy {
    if (++this.#visited > MOST_LEAVES) throw new Error(`it has over ${MOST_LEAVES} fields`);
    if (type.kind === "struct") {
      const members = type.fields.map((it) =>
        this.copierFor(it.type, `${path}/${it.name}`, isRepeated),
      );
      return (view, at, to) => members.reduce((next, copy) => copy(view, next, to), at);
    }
    if (type.kind === "array") {
      const copy = this.copierFor(type.element, path, true);
      return (view, at, to) => {
        let count = type.length ?? view.getUint32((at += 4) - 4, true);
        while (count-- > 0) at = copy(view, at, to);
        return at;
      };
    }
    const scalar = SCALARS[type.kind === "number" ? type.primitive : "bool"];
    const tag = this.#add(path, scalar, isRepeated) * 8 + scalar.wireType;
    return (view, at, to) => scalar.copy(view, at, to.uint32(tag));
  }

  schema(name: string): Schema {
    const { FileDescriptorSet } = descriptor;
    const messageType = [{ name, field: this.#fields }];
    const file = [{ name: `${name}.proto`, package: PACKAGE, syntax: "proto2", messageType }];
    const data = FileDescriptorSet.encode(FileDescriptorSet.fromObject({ file })).finish();
    return { name: `${PACKAGE}.${name}`, encoding: "protobuf", data: new Uint8Array(data) };
  }

  /** Gives the field's number. */
  #add(path: string, { type }: Scalar, isRepeated: boolean): number {
    const place = this.#fields.length + 1;
    const number = place + (place < RESERVED_NUMBERS.first ? 0 : RESERVED_NUMBERS.count);
    const plain = identifierOf(path);
    let [name, repeat] = [plain, this.#repeats.get(plain) ?? 1];
    while (this.#names.has(name)) name = `${plain}__${++repeat}`;
    this.#names.add(name);
    this.#repeats.set(plain, repeat);
    const label = isRepeated ? "LABEL_REPEATED" : "LABEL_OPTIONAL";
    // Nothing is left in an identifier of a name in another script.
    this.#fields.push({ name, number, label, type: `TYPE_${type}`, jsonName: path });
    return number;
  }
}

function identifierOf(path: string): string {
  const name = path
    .replace(/\[[^\]]*\]/g, "")
    .replaceAll("/", "__")
    .replace(/\W/gu, (character) => "_".repeat(encodeText(character).length))
    .toLowerCase();
  return /^[a-z_]/.test(name) ? name : `_${name}`;
}
