import { existsSync } from "node:fs";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { join } from "node:path";

import zstd from "@foxglove/wasm-zstd";
import { McapWriter } from "@mcap/core";

import { recordStreams, type Stream } from "../../engine/sample/streams";
import { cacheFolder } from "../../scripts/setup/cache-folder.js";
import { dracoDriveStreams, driveStreams } from "./drive";
import { imuStream } from "./imu";

interface Workload {
  readonly seconds: number;
  readonly streams: () => Stream[];
}

const WORKLOADS = {
  signals: { seconds: 1000, streams: () => [imuStream("/imu", 1000)] },
  signals10: { seconds: 10_000, streams: () => [imuStream("/imu", 1000)] },
  drive: { seconds: 120, streams: driveStreams },
  draco: { seconds: 120, streams: dracoDriveStreams },
  flood: {
    seconds: 30,
    streams: () => Array.from({ length: 300 }, (_, n) => imuStream(`/imu_${n}`, 100, n + 1)),
  },
} satisfies Record<string, Workload>;

/** The path of the workload's file, which is generated on first use. */
export async function workload(name: keyof typeof WORKLOADS): Promise<string> {
  const folder = cacheFolder("bench");
  const path = join(folder, `${name}.mcap`);
  if (existsSync(path)) return path;
  await mkdir(folder, { recursive: true });
  const partial = `${path}.${crypto.randomUUID()}.partial`;
  try {
    await generate(WORKLOADS[name], partial);
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
  return path;
}

async function generate({ seconds, streams }: Workload, path: string): Promise<void> {
  await zstd.isLoaded;
  const file = await open(path, "wx");
  let written = 0n;
  const writer = new McapWriter({
    chunkSize: 1 << 20,
    compressChunk: (chunk) => ({ compression: "zstd", compressedData: zstd.compress(chunk, 1) }),
    writable: {
      position: () => written,
      async write(bytes) {
        written += BigInt(bytes.length);
        await file.writeFile(bytes);
      },
    },
  });
  try {
    await recordStreams(writer, streams(), seconds);
  } finally {
    await file.close();
  }
}
