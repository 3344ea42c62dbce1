import type { ByteSource } from "../../source/byte-source";
import { startsWith } from "../../util/bytes";
import type { OpenOptions } from "../format";

/** Small, so that the strings made of one read are garbage before a collection has to move them. */
const READ_BYTES = 128 << 10;
export const LONGEST_LINE = 16 << 20;
const [LINE_FEED, RETURN] = [0x0a, 0x0d];
const MARKS = [
  { encoding: "utf-8", bytes: [0xef, 0xbb, 0xbf] },
  { encoding: "utf-32", bytes: [0xff, 0xfe, 0, 0] },
  { encoding: "utf-32", bytes: [0, 0, 0xfe, 0xff] },
  { encoding: "utf-16le", bytes: [0xff, 0xfe] },
  { encoding: "utf-16be", bytes: [0xfe, 0xff] },
];

/** From a byte-order mark, or from where the zero bytes of UTF-16 fall. */
function markedEncoding(head: Uint8Array): string | undefined {
  const mark = MARKS.find(({ bytes }) => startsWith(head, bytes));
  if (mark) return mark.encoding;
  const zerosAt = (parity: number) =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 4 && even < odd / 8) return "utf-16le";
  return even > head.length / 4 && odd < even / 8 ? "utf-16be" : undefined;
}

export function isText(head: Uint8Array): boolean {
  const encoding = markedEncoding(head) ?? "latin1";
  if (encoding === "utf-32") return true;
  // A power cut can leave a run of zeros in a log.
  const text = new TextDecoder(encoding).decode(head).replace(/\0{16,}/g, "");
  const controls = Array.from(text).filter((each) => each < " " && !"\t\n\r\f\x1b".includes(each));
  return text.length > 0 && controls.length <= text.length / 50;
}

/** A file's lines, some at a time, whatever its encoding and line ends. */
export async function* readLines(
  file: ByteSource,
  options: OpenOptions,
): AsyncGenerator<string[], void> {
  let decode: Decode | undefined;
  let unfinished = "";
  for (let offset = 0; offset < file.size;) {
    const bytes = await file.read(offset, Math.min(READ_BYTES, file.size - offset));
    const isLast = offset + bytes.length === file.size;
    decode ??= decoderFor(bytes.subarray(0, 4096), file, options);
    const piece = decode(bytes, isLast);
    offset += piece.used;
    const text = unfinished + piece.text.replaceAll("\0", "");
    // A return at the end may be half of a line end.
    const lines = text.split(isLast ? /\r*\n|\r/ : /\r*\n|\r(?!\r*$)/);
    unfinished = isLast ? "" : lines.pop()!;
    if (unfinished.length > LONGEST_LINE)
      throw new Error("it has a line longer than 16 MiB, which is the limit");
    yield lines.map((line) => line.replace(/^\uFEFF+/, ""));
    options.onProgress?.(offset / file.size);
  }
}

type Decode = (bytes: Uint8Array, isLast: boolean) => { text: string; used: number };

function decoderFor(head: Uint8Array, file: ByteSource, options: OpenOptions): Decode {
  const marked = markedEncoding(head);
  if (marked === "utf-32") throw new Error("it is UTF-32 text; save it as UTF-8");
  const encoding = marked ?? options.encoding;
  if (encoding) {
    const decoder = namedDecoder(encoding);
    return (bytes, isLast) => ({
      text: decoder.decode(bytes, { stream: !isLast }),
      used: bytes.length,
    });
  }
  const strict = new TextDecoder("utf-8", { fatal: true });
  return (bytes, isLast) => {
    const used = isLast ? bytes.length : wholeLinesLength(bytes);
    const whole = bytes.subarray(0, used);
    try {
      return { text: strict.decode(whole), used };
    } catch {
      options.report({
        severity: "warning",
        message: `${file.name} has text that is not UTF-8, which is read as Windows-1252 (Latin-1)`,
        hint: "If letters look wrong, name its encoding with --encoding",
      });
      return { text: decodeMixed(whole), used };
    }
  };
}

/** Reads each run of bytes that is not UTF-8 as Windows-1252, since logs can mix the two. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const legacy = new TextDecoder("windows-1252");
  // Without `stream`, some versions of Node decode as ISO 8859-1, which has no euro sign.
  const asLegacy = (part: Uint8Array) => legacy.decode(part, { stream: true });
  const isTrailing = (byte: number | undefined) => (byte ?? 0) >> 6 === 0b10;
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const leadingOnes = Math.clz32(~(bytes[at]! << 24));
    const trail = leadingOnes === 0 ? [] : [1, 2, 3].slice(0, leadingOnes - 1);
    const isLead = leadingOnes === 0 || (bytes[at]! >= 0xc2 && bytes[at]! <= 0xf4);
    if (isLead && trail.every((step) => isTrailing(bytes[at + step]))) at += 1 + trail.length;
    else {
      text += utf8.decode(bytes.subarray(start, at)) + asLegacy(bytes.subarray(at, at + 1));
      start = ++at;
    }
  }
  return text + utf8.decode(bytes.subarray(start));
}

/** Ends after a line or, in a very long one, before a character that may be cut. */
function wholeLinesLength(bytes: Uint8Array): number {
  const lineEnd = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(RETURN)) + 1;
  return (
    lineEnd ||
    Math.max(
      bytes.length - 4,
      bytes.findLastIndex((byte) => byte >> 6 !== 0b10),
    )
  );
}

function namedDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (error) {
    throw new Error(`the text encoding "${encoding}" is unknown`, { cause: error });
  }
}
