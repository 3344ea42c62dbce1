import type { Schema } from "../../source/source";
import { requireSchema, type Codec, type CreateCodec } from "../codec";
import { compileDecoder, compileExtractor } from "../packed/compile";
import { ROS1_LAYOUT } from "../packed/layout";
import { compileCdr } from "./cdr";
import { typeFromText } from "./definitions";
import { idlCodec } from "./idl";

export function ros1Codec(schema: Schema | undefined): Codec {
  const type = typeFromText(requireSchema(schema, "ros1msg"), 1);
  return {
    type,
    decode: compileDecoder(type, ROS1_LAYOUT),
    compileExtractor: (selectors, emit) => compileExtractor(type, ROS1_LAYOUT, selectors, emit),
  };
}

export const cdrCodec: CreateCodec = (given, warn) => {
  const schema = requireSchema(given, "ros2msg", "ros2idl", "omgidl");
  return schema.encoding === "ros2msg"
    ? compileCdr(typeFromText(schema, 2), warn)
    : idlCodec(schema, warn);
};
