import { checkDepth } from "../../codecs/limits";
import { joinSections } from "../../codecs/ros/msg-text";
import type { Schema } from "../../source/source";
import { encodeText } from "../../util/bytes";

/** A ULog message has a 16-bit length. */
const LARGEST_MESSAGE_BYTES = 0xffff;
const NESTED_PACKAGE = "ulog";

const PRIMITIVES = new Map([
  ["int8_t", { size: 1, ros: "int8" }],
  ["uint8_t", { size: 1, ros: "uint8" }],
  ["int16_t", { size: 2, ros: "int16" }],
  ["uint16_t", { size: 2, ros: "uint16" }],
  ["int32_t", { size: 4, ros: "int32" }],
  ["uint32_t", { size: 4, ros: "uint32" }],
  ["int64_t", { size: 8, ros: "int64" }],
  ["uint64_t", { size: 8, ros: "uint64" }],
  ["float", { size: 4, ros: "float32" }],
  ["double", { size: 8, ros: "float64" }],
  ["bool", { size: 1, ros: "bool" }],
  ["char", { size: 1, ros: "string" }],
]);

/** Bytes of a message that hold values, with padding or text on either side. */
interface Piece {
  readonly offset: number;
  readonly length: number;
  readonly isText: boolean;
}

/**
 * Without its padding, and with a length before each text, a ULog message is a ROS 1 message. It is
 * read as one, and so gets compiled readers here and can be read by any tool once converted.
 */
export interface MessageLayout {
  readonly schema: Schema;
  readonly pieces: readonly Piece[];
  /** Padding at the end need not be written. */
  readonly leastSize: number;
  readonly mostConvertedSize: number;
  readonly timestampAt?: number;
}

interface Struct {
  readonly size: number;
  readonly pieces: readonly Piece[];
  readonly text: string;
  readonly timestampAt?: number;
}

/** `float[3] xyz` */
export function parseField(text: string) {
  const [, type, count, name] = /^\s*([^\s[]+)(?:\[(\d+)\])?\s+(\S.*?)\s*$/.exec(text) ?? [];
  if (!type || !name) throw new Error(`"${text}" is not a field`);
  return { type, name, count: count === undefined ? undefined : Number(count) };
}

/** `formats` has the field list of each format, by name. */
export function layoutOf(root: string, formats: ReadonlyMap<string, string>): MessageLayout {
  const structs = new Map<string, Struct>();

  function resolve(format: string, depth: number): Struct {
    const known = structs.get(format);
    if (known) return known;
    checkDepth(depth);
    const fields = formats.get(format)?.split(";");
    if (!fields) throw new Error(`the format ${format} is missing`);
    const pieces: Piece[] = [];
    const lines: string[] = [];
    let size = 0;
    let timestampAt: number | undefined;
    for (const { type, name, count } of fields.filter((each) => each.trim()).map(parseField)) {
      const primitive = PRIMITIVES.get(type);
      const nested = primitive ? undefined : resolve(type, depth + 1);
      const offset = size;
      size += (count ?? 1) * (primitive ?? nested!).size;
      if (size > LARGEST_MESSAGE_BYTES)
        throw new Error(`the format ${format} is larger than a message`);
      if (name.startsWith("_padding") || size === offset) continue;
      if (name === "timestamp" && type === "uint64_t") timestampAt = offset;

      const isText = type === "char";
      const brackets = count === undefined || isText ? "" : `[${count}]`;
      const rosType = primitive?.ros ?? `${NESTED_PACKAGE}/${type}`;
      lines.push(`${rosType}${brackets} ${name.replace(/[\s#=]/g, "_")}`);
      if (!nested) append(pieces, { offset, length: size - offset, isText });
      for (let start = offset; nested && start < size; start += nested.size) {
        for (const piece of nested.pieces)
          append(pieces, { ...piece, offset: start + piece.offset });
      }
    }
    const struct = { size, pieces, text: lines.join("\n"), timestampAt };
    structs.set(format, struct);
    return struct;
  }

  const { pieces, text, timestampAt } = resolve(root, 0);
  structs.delete(root);
  const nested = [...structs].map(
    ([name, each]) => [`${NESTED_PACKAGE}/${name}`, each.text] as const,
  );
  return {
    schema: { name: root, encoding: "ros1msg", data: encodeText(joinSections(text, nested)) },
    pieces,
    leastSize: (pieces.at(-1)?.offset ?? 0) + (pieces.at(-1)?.length ?? 0),
    mostConvertedSize: pieces.reduce(
      (sum, { length, isText }) => sum + length + (isText ? 4 : 0),
      0,
    ),
    timestampAt,
  };
}

function append(pieces: Piece[], piece: Piece): void {
  const last = pieces.at(-1);
  if (last && !last.isText && !piece.isText && last.offset + last.length === piece.offset) {
    pieces[pieces.length - 1] = { ...last, length: last.length + piece.length };
  } else pieces.push(piece);
}

/** Writes the message at `start` of `bytes` as ROS 1 at `at` of `output`, and gives where it ends. */
export function convertMessage(
  { pieces }: MessageLayout,
  bytes: Uint8Array,
  start: number,
  output: Uint8Array,
  at: number,
): number {
  let end = at;
  for (const { offset, length, isText } of pieces) {
    let piece = bytes.subarray(start + offset, start + offset + length);
    if (isText) {
      if (piece.includes(0)) piece = piece.subarray(0, piece.indexOf(0));
      output.set([piece.length & 0xff, piece.length >> 8, 0, 0], end);
      end += 4;
    }
    output.set(piece, end);
    end += piece.length;
  }
  return end;
}
