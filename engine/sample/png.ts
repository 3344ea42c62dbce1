import { zlibSync } from "fflate";

import { viewOf } from "../util/bytes";
import { crc32 } from "../util/crc32";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const BIT_DEPTH = 8;
const INDEXED_COLOR = 3;

/** `pixels` holds one index a pixel into `palette`, which holds red, green and blue bytes. */
export function encodePng(pixels: Uint8Array, width: number, palette: Uint8Array): Uint8Array {
  const height = pixels.length / width;
  const header = new Uint8Array(13);
  viewOf(header).setUint32(0, width);
  viewOf(header).setUint32(4, height);
  header.set([BIT_DEPTH, INDEXED_COLOR], 8);

  // Each row starts with its filter, where 0 is none.
  const rows = new Uint8Array((1 + width) * height);
  for (let row = 0; row < height; row++) {
    rows.set(pixels.subarray(row * width, (row + 1) * width), row * (1 + width) + 1);
  }
  return Uint8Array.from([
    ...SIGNATURE,
    ...chunk("IHDR", header),
    ...chunk("PLTE", palette),
    ...chunk("IDAT", zlibSync(rows, { level: 1 })),
    ...chunk("IEND", new Uint8Array()),
  ]);
}

/** A length, the type, the data, then a checksum of those two. */
function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(4 + 4 + data.length + 4);
  viewOf(bytes).setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  viewOf(bytes).setUint32(8 + data.length, crc32(bytes.subarray(4, -4)));
  return bytes;
}
