import { toBase64 } from "../../util/bytes";
import { isList } from "../../util/values";

const MARK = "\u0000integer ";
const MARKED = /"\\u0000integer (-?\d+)"/g;

/** JSON for a robot to read: 64-bit integers are numbers with all their digits, bytes are base64. */
export function stringifyExact(value: unknown, indent?: number): string {
  const replace = (_key: string, item: unknown) => {
    if (typeof item === "bigint") return MARK + String(item);
    if (item instanceof Uint8Array) return toBase64(item);
    return ArrayBuffer.isView(item) && isList(item) ? Array.from(item) : item;
  };
  return JSON.stringify(value ?? {}, replace, indent).replace(MARKED, "$1");
}
