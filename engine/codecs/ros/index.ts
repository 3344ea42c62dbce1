import { parse } from "@foxglove/rosmsg";

import type { StructType } from "../../../extensions-sdk/api/value-type";
import type { Schema } from "../../source/source";
import type { Codec, MessageReader } from "../codec";
import { compileDecoder, compileExtractor } from "../packed/compile";
import type { Layout } from "../packed/layout";
import { typeFromDefinitions, type RosVersion } from "./definitions";

const ROS1: Layout = {
  littleEndian: true,
  alignment: 1,
  stringsEndInNul: false,
  emptyStructBytes: 0,
};

const CDR_HEADER_BYTES = 4;
/** By encapsulation id without its byte-order bit: plain CDR, and plain XCDR2 under both its ids. */
const CDR_ALIGNMENTS = new Map<number, 4 | 8>([
  [0x00, 8],
  [0x06, 4],
  [0x10, 4],
]);

export function ros1Codec(schema: Schema | undefined): Codec {
  const type = parseSchema(schema, 1);
  return {
    type,
    decode: compileDecoder(type, ROS1),
    compileExtractor: (selectors, emit) => compileExtractor(type, ROS1, selectors, emit),
  };
}

export function cdrCodec(schema: Schema | undefined): Codec {
  const type = parseSchema(schema, 2);
  return {
    type,
    decode: byEncapsulation((layout) => compileDecoder(type, layout)),
    compileExtractor: (selectors, emit) =>
      byEncapsulation((layout) => compileExtractor(type, layout, selectors, emit)),
  };
}

function parseSchema(schema: Schema | undefined, version: RosVersion): StructType {
  if (!schema?.encoding) throw new Error("the recording has no definition for its type");
  if (schema.encoding !== `ros${version}msg`) {
    throw new Error(`the schema encoding "${schema.encoding}" is not supported`);
  }
  const definitions = parse(new TextDecoder().decode(schema.data), { ros2: version === 2 });
  return typeFromDefinitions(schema.name, definitions, version);
}

/** Each CDR message states its own byte order and version; a reader is compiled for each seen. */
function byEncapsulation<Result>(
  compile: (layout: Layout) => MessageReader<Result>,
): MessageReader<Result> {
  const readers: (MessageReader<Result> | undefined)[] = [];
  return (view, start, end) => {
    if (end - start < CDR_HEADER_BYTES) throw new Error("the message has no CDR header");
    const id = view.getUint8(start + 1);
    const read = (readers[id] ??= compile(cdrLayout(id)));
    return read(view, start + CDR_HEADER_BYTES, end);
  };
}

function cdrLayout(id: number): Layout {
  const alignment = CDR_ALIGNMENTS.get(id & ~1);
  if (!alignment) throw new Error(`the CDR encapsulation 0x${id.toString(16)} is not supported`);
  return { littleEndian: (id & 1) === 1, alignment, stringsEndInNul: true, emptyStructBytes: 1 };
}
