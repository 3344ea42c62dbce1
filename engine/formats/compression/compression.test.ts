import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { crc32 as stockCrc32 } from "node:zlib";

import fc from "fast-check";
import { expect, test } from "vitest";

import { decompress } from ".";
import { fileSpool } from "../../../local/file-spool";
import { crc32 } from "../../util/crc32";
import { fileOf } from "../testing/recordings";
import { times, zstd } from "../testing/writers";
import { compressLz4 } from "./lz4-compress";
import { unpackZstdFile } from "./zstd-file";

const lz4 = (input, ...flags) =>
  execFileSync("lz4", ["-c", ...flags], { input, maxBuffer: 1 << 26 });
const LARGE = Buffer.concat([
  Buffer.from(times(700_000, (n) => n).join()),
  Buffer.alloc(3 << 20),
  randomBytes(1 << 20),
]);

test("CRC-32 is zlib's", () => {
  const agrees = fc.property(
    fc.uint8Array({ minLength: 1, maxLength: 99, size: "max" }),
    (bytes) => {
      expect(crc32(bytes.subarray(1))).toBe(stockCrc32(bytes.subarray(1)));
    },
  );
  fc.assert(agrees, { seed: 4 });
});

test("liblz4 reads what is compressed here", async () => {
  const piece = fc
    .tuple(fc.string({ maxLength: 20 }), fc.nat(300))
    .map(([text, count]) => text.repeat(count));
  const reads = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const bytes = Buffer.from(pieces.join(""));
    expect(bytes.equals(await decompress("lz4", compressLz4(bytes), bytes.length))).toBe(true);
  });
  await fc.assert(reads, { seed: 4, numRuns: 300 });
  const frame = compressLz4(LARGE);
  expect(lz4(frame, "-d").equals(LARGE)).toBe(true);
  expect(frame.length).toBeLessThan(LARGE.length * 0.6);
});

test("a damaged lz4 frame does not spoil the next", async () => {
  const bytes = LARGE.subarray(0, 5000);
  const frame = lz4(bytes);
  for (const damaged of [frame.subarray(0, 900), Buffer.from(frame).fill(0xff, 100, 120)]) {
    await expect(decompress("lz4", damaged, bytes.length)).rejects.toThrow("damaged");
    expect(bytes.equals(await decompress("lz4", frame, bytes.length))).toBe(true);
  }
});

test("a size beyond the limit is refused", async () => {
  await expect(decompress("zstd", zstd("a"), 2 ** 40)).rejects.toThrow("the limit is 1 GiB");
});

test.each([
  ["zstd", zstd],
  ["lz4", lz4],
])("a false size within the limit does not spoil the next %s frame", async (name, compress) => {
  const bytes = LARGE.subarray(0, 5000);
  await expect(decompress(name, compress(bytes), 2 ** 30)).rejects.toThrow(
    /damaged|not 1073741824/,
  );
  expect(bytes.equals(await decompress(name, compress(bytes), bytes.length))).toBe(true);
});

async function unpackFile(bytes) {
  const problems = [];
  const report = ({ message }) => problems.push(message);
  const file = await unpackZstdFile(fileOf(bytes), { report, createSpool: fileSpool });
  const unpacked = Buffer.from(await file.read(0, file.size));
  await file.close?.();
  return { unpacked, problems };
}

test("a zstd file of several frames is unpacked through a temporary file", async () => {
  const { unpacked, problems } = await unpackFile(
    Buffer.concat([zstd(LARGE), zstd(""), zstd("end")]),
  );
  expect(unpacked.equals(Buffer.concat([LARGE, Buffer.from("end")]))).toBe(true);
  expect(problems).toEqual([]);
});

test("a zstd file that is cut short, or fails its checksum, says so and keeps its start", async () => {
  const whole = zstd(LARGE);
  for (const damaged of [
    whole.subarray(0, whole.length / 2),
    Buffer.concat([whole.subarray(0, -4), Buffer.alloc(4)]),
  ]) {
    const { unpacked, problems } = await unpackFile(damaged);
    expect(unpacked.length).toBeGreaterThan(1 << 20);
    expect(unpacked.equals(LARGE.subarray(0, unpacked.length))).toBe(true);
    expect(problems).toEqual([expect.stringMatching(/cut short|damaged/)]);
  }
});
