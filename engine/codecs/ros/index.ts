import { parse } from "@foxglove/rosmsg";

import type { StructType } from "../../../extensions-sdk/api/value-type";
import type { Schema } from "../../source/source";
import { requireSchema, type Codec, type CreateCodec } from "../codec";
import { compileDecoder, compileExtractor } from "../packed/compile";
import type { Layout } from "../packed/layout";
import { compileCdr } from "./cdr";
import { typeFromDefinitions, type RosVersion } from "./definitions";

const ROS1: Layout = {
  littleEndian: true,
  alignment: 1,
  stringsEndInNul: false,
  emptyStructBytes: 0,
};

export function ros1Codec(schema: Schema | undefined): Codec {
  const type = parseSchema(requireSchema(schema, "ros1msg"), 1);
  return {
    type,
    decode: compileDecoder(type, ROS1),
    compileExtractor: (selectors, emit) => compileExtractor(type, ROS1, selectors, emit),
  };
}

export const cdrCodec: CreateCodec = (schema, warn) =>
  compileCdr(parseSchema(requireSchema(schema, "ros2msg"), 2), warn);

function parseSchema(schema: Schema, version: RosVersion): StructType {
  const definitions = parse(new TextDecoder().decode(schema.data), { ros2: version === 2 });
  return typeFromDefinitions(schema.name, definitions, version);
}
