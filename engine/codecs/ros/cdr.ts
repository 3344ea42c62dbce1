import type { StructType } from "../../../extensions-sdk/api/value-type";
import { containsType } from "../../value-type";
import type { Codec, MessageReader } from "../codec";
import { compileDecoder, compileExtractor, compileSurplus } from "../packed/compile";
import { WIDE_TEXTS, type Layout } from "../packed/layout";

const HEADER_BYTES = 4;
/** Writers may pad a message to a multiple of four bytes. */
const MOST_PADDING = 3;

type Version = Pick<Layout, "alignment" | "sized">;
/** XCDR2 puts a size before a list of strings or structs, but not all writers do. */
const PLAIN_XCDR2: Version[] = [
  { alignment: 4, sized: { lists: true, structs: false } },
  { alignment: 4 },
];
const DELIMITED_XCDR2: Version[] = [{ alignment: 4, sized: { lists: true, structs: true } }];
/** By encapsulation id without its byte-order bit. RTPS and XTypes number XCDR2 differently. */
const VERSIONS = new Map<number, Version[]>([
  [0x00, [{ alignment: 8 }]],
  [0x06, PLAIN_XCDR2],
  [0x10, PLAIN_XCDR2],
  [0x08, DELIMITED_XCDR2],
  [0x14, DELIMITED_XCDR2],
]);

export function compileCdr(type: StructType, warn: (message: string) => void): Codec {
  let warned = false;
  function onSurplus(bytes: number): void {
    if (bytes <= MOST_PADDING || warned) return;
    warned = true;
    warn(`A ${type.name} is ${bytes} bytes longer than its definition, so values may be wrong`);
  }
  return {
    type,
    decode: byEncapsulation(type, (layout) => compileDecoder(type, layout, onSurplus)),
    compileExtractor: (selectors, emit) =>
      byEncapsulation(type, (layout) => compileExtractor(type, layout, selectors, emit)),
  };
}

/** Each CDR message states its own byte order and version; a reader is compiled for each seen. */
function byEncapsulation<Result>(
  type: StructType,
  compile: (layout: Layout) => MessageReader<Result>,
): MessageReader<Result> {
  const readers: (MessageReader<Result> | undefined)[] = [];
  return (view, start, end) => {
    if (end - start < HEADER_BYTES) throw new Error("the message has no CDR header");
    const id = view.getUint8(start + 1);
    const read = (readers[id] ??= byFit(type, layoutsFor(type, id), compile));
    return read(view, start + HEADER_BYTES, end);
  };
}

function layoutsFor(type: StructType, id: number): Layout[] {
  const versions = VERSIONS.get(id & ~1);
  if (!versions) throw new Error(`the CDR encapsulation 0x${id.toString(16)} is not supported`);
  const hasWideText = containsType(type, (each) => each.kind === "string" && each.wide === true);
  return versions.flatMap((version) =>
    (hasWideText ? WIDE_TEXTS : [undefined]).map((wideText) => ({
      ...version,
      wideText,
      littleEndian: (id & 1) === 1,
      stringsEndInNul: true,
      emptyStructBytes: 1,
    })),
  );
}

/** Where writers differ and the header does not say, takes the first layout that fills the message. */
function byFit<Result>(
  type: StructType,
  layouts: readonly Layout[],
  compile: (layout: Layout) => MessageReader<Result>,
): MessageReader<Result> {
  if (layouts.length === 1) return compile(layouts[0]!);
  const candidates = layouts.map((layout) => ({
    surplus: compileSurplus(type, layout),
    read: compile(layout),
  }));
  return (view, start, end) => {
    const fitting = candidates.find(({ surplus }) => {
      try {
        return surplus(view, start, end) <= MOST_PADDING;
      } catch {
        return false;
      }
    });
    return (fitting ?? candidates[0]!).read(view, start, end);
  };
}
