import { toBase64 } from "./bytes";
import { isList } from "./values";

/** JSON that loses nothing: 64-bit integers and non-finite floats as strings, bytes as base64. */
export function stringifyMessage(message: unknown, indent?: number): string {
  return JSON.stringify(message, toJsonValue, indent);
}

function toJsonValue(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value instanceof Uint8Array) return toBase64(value);
  return ArrayBuffer.isView(value) && isList(value) ? Array.from(value) : value;
}
