import type { Schema } from "../../source/source";
import { requireSchema, type Codec } from "../codec";
import { Readers } from "./readers";
import { readSchema } from "./reflection";

/** Offsets can point at the same data again and again, so a small buffer can stand for a huge value. */
const MOST_EXPANSION = 16;
const ALWAYS_ALLOWED_BYTES = 1 << 20;

export function flatbufferCodec(schema: Schema | undefined): Codec {
  const { name, data } = requireSchema(schema, "flatbuffer");
  const info = withinBounds("its schema", () => readSchema(data));
  const root = [name, info.rootName]
    .map((each) => info.objects.find((object) => object.name === each))
    .find(Boolean);
  if (!root) throw new Error(`the definition of ${name} is missing`);
  const readers = new Readers(info);
  const reader = readers.object(root, 0);
  return {
    type: reader.type,
    decode(view, start, end) {
      readers.budget = ALWAYS_ALLOWED_BYTES + MOST_EXPANSION * (end - start);
      const own = new DataView(view.buffer, view.byteOffset + start, end - start);
      return withinBounds("the message", () => reader.read(own, 0, 0));
    },
  };
}

function withinBounds<Result>(what: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Error(`${what} has an offset that leads outside it`, { cause: error });
  }
}
