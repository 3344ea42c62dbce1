import type { ValueType } from "../../extensions-sdk/api/value-type";
import { textOf } from "../util/bytes";
import type { CreateCodec } from "./codec";
import { compileDecoder } from "./packed/compile";
import { ROS1_LAYOUT } from "./packed/layout";

/** Nested structs of `float64` and one-byte booleans, end to end. The schema is their `ValueType`. */
export const NUMBERS_ENCODING = "sightline-numbers";

export const numbersCodec: CreateCodec = (schema) => {
  const type = JSON.parse(textOf(schema!.data)) as ValueType;
  if (type.kind !== "struct") throw new Error("a message has to be a struct");
  return { type, decode: compileDecoder(type, ROS1_LAYOUT) };
};
