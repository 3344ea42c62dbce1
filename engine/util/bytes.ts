export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesOf(view: ArrayBufferView, start = 0, end = view.byteLength): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + start, end - start);
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>): boolean {
  return Array.from(prefix).every((byte, index) => bytes[index] === byte);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A little-endian 64-bit size or offset. Above 2^53 it is inexact, and beyond any file. */
export function getSize64(view: DataView, offset: number): number {
  return view.getUint32(offset, true) + view.getUint32(offset + 4, true) * 2 ** 32;
}

const encoder = new TextEncoder();

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

export function textOf(bytes: Uint8Array): string {
  return decodeText(viewOf(bytes), 0, bytes.length);
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
/** Up to here, a loop beats the fixed cost of calling `TextDecoder`. */
const SHORT_TEXT = 24;

export function decodeText(view: DataView, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    let text = "";
    let position = start;
    for (; position < end; position++) {
      const code = view.getUint8(position);
      if (code > 0x7f) break;
      text += String.fromCharCode(code);
    }
    if (position === end) return text;
  }
  return utf8.decode(bytesOf(view, start, end));
}

export function toBase64(bytes: Uint8Array): string {
  const ARGUMENTS_PER_CALL = 8192;
  let binary = "";
  for (let start = 0; start < bytes.length; start += ARGUMENTS_PER_CALL) {
    binary += String.fromCharCode(...bytes.subarray(start, start + ARGUMENTS_PER_CALL));
  }
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
