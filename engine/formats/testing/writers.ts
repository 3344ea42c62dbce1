import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { temporaryFolder } from "./recordings";

const WRITE_BAG = `
import os, sys, genpy, rosbag
from std_msgs.msg import Int32
path, compression, count, closing = sys.argv[1:]
bag = rosbag.Bag(path, "w", compression=compression, chunk_threshold=600)
for n in range(int(count)):
    bag.write("/b" if n % 2 else "/a", Int32(n), genpy.Time(100, n))
if closing == "close":
    bag.close()
else:
    bag._file.flush()
    os._exit(0)
`;

/** Written by python3-rosbag: Int32 messages that count up, on /a and /b in turn. */
export function makeBag(compression, count, closing = "close") {
  const path = join(temporaryFolder(), "test.bag");
  execFileSync("/usr/bin/python3", ["-c", WRITE_BAG, path, compression, String(count), closing]);
  return readFileSync(path);
}

export function runSqlite(path, sql) {
  execFileSync("sqlite3", [path], { input: sql });
  return readFileSync(path);
}

/** The tables as Eloquent has them, with no column for QoS. */
export const ELOQUENT_TABLES = `
  CREATE TABLE topics(id INTEGER PRIMARY KEY,name TEXT NOT NULL,type TEXT NOT NULL,serialization_format TEXT NOT NULL);
  CREATE TABLE messages(id INTEGER PRIMARY KEY,topic_id INTEGER NOT NULL,timestamp INTEGER NOT NULL, data BLOB NOT NULL);
  CREATE INDEX timestamp_idx ON messages (timestamp ASC);
  INSERT INTO topics VALUES (1, '/a', 'std_msgs/msg/Int32', 'cdr');`;

export function cdrInt32(value) {
  const bytes = Buffer.from([0, 1, 0, 0, 0, 0, 0, 0]);
  bytes.writeInt32LE(value, 4);
  return bytes;
}

export function insertRows(payloads, firstTime = 1000) {
  const rows = payloads.map((data, n) => `(1, ${firstTime + n}, x'${data.toString("hex")}')`);
  return `INSERT INTO messages(topic_id, timestamp, data) VALUES ${rows.join()};`;
}

export const zstd = (input, ...flags) =>
  execFileSync("zstd", ["-c", ...flags], { input, maxBuffer: 1 << 28 });

export function uint(value, size) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.subarray(0, size);
}

const concat = (parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** One ULog message. */
export function ulogMessage(kind, ...parts) {
  const body = concat(parts);
  return concat([uint(body.length, 2), kind, body]);
}

export const ulogFile = (...messages) => concat(["ULog\x01\x12\x35\x01", uint(0, 8), ...messages]);
export const ULOG_COUNTER = [
  ulogMessage("F", "counter:uint64_t timestamp;uint32_t n;"),
  ulogMessage("A", [0], uint(7, 2), "counter"),
];
export const ulogCount = (n, time = 1000 + n) =>
  ulogMessage("D", uint(7, 2), uint(time, 8), uint(n, 4));
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
