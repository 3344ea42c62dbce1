import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "vitest";

import { decodeAll, openBytes, openPath, readAll, temporaryFolder } from "../testing/recordings";
import { cdrInt32, ELOQUENT_TABLES, insertRows, runSqlite, times, zstd } from "../testing/writers";

const database = (sql) => runSqlite(join(temporaryFolder(), "bag.db3"), sql);
const valuesIn = async ({ source, problems }) =>
  (await decodeAll(source, problems)).map(({ message }) => message?.data);

test.each([512, 4096, 65536])(
  "rows of every size read back from pages of %i bytes",
  async (pageSize) => {
    const sizes = [
      0,
      1,
      3 << 20,
      ...times(90, (n) => pageSize - 70 + n),
      ...times(1500, (n) => n % 200),
    ];
    const payloads = sizes.map((size) => randomBytes(size));
    const { source } = await openBytes(
      database(`PRAGMA page_size=${pageSize}; ${ELOQUENT_TABLES} ${insertRows(payloads, -700)}`),
    );
    const messages = await readAll(source);
    expect(messages.map(({ logTime }) => Number(logTime))).toEqual(sizes.map((_, n) => n - 700));
    expect(messages.findIndex(({ data }, n) => !payloads[n].equals(data))).toBe(-1);
  },
);

test("a type without a definition costs its own topic only", async () => {
  const opened = await openBytes(
    database(`${ELOQUENT_TABLES} ${insertRows([cdrInt32(5)])}
      INSERT INTO topics VALUES (2, '/b', 'my_msgs/msg/Odd', 'cdr');
      INSERT INTO messages VALUES (9, 2, 2000, x'0001000001');`),
  );
  expect(await valuesIn(opened)).toEqual([5, undefined]);
  expect(opened.problems).toEqual([
    "/b cannot be decoded: the recording has no definition for my_msgs/msg/Odd",
  ]);
});

test("a stored definition that the messages do not fit gives way to the bundled one", async () => {
  const opened = await openBytes(
    database(`${ELOQUENT_TABLES} ${insertRows([cdrInt32(5)])}
      CREATE TABLE message_definitions(id INTEGER PRIMARY KEY, topic_type TEXT, encoding TEXT, encoded_message_definition TEXT);
      INSERT INTO message_definitions VALUES (1, 'std_msgs/msg/Int32', 'ros2msg', 'float64 other');`),
  );
  expect(await valuesIn(opened)).toEqual([5]);
});

test("messages that are still in the write-ahead log are read", async () => {
  const folder = temporaryFolder();
  const [live, copy] = [join(folder, "live.db3"), join(folder, "copy")];
  mkdirSync(copy);
  const rows = [insertRows(times(500, cdrInt32)), insertRows([cdrInt32(500)], 5000)];
  runSqlite(
    live,
    `PRAGMA journal_mode=WAL; ${ELOQUENT_TABLES} ${rows.join("")}\n.system cp ${live} ${live}-wal ${copy}`,
  );
  for (const path of [copy, join(copy, "live.db3")]) {
    expect(await valuesIn(await openPath(path))).toEqual(times(501, (n) => n));
  }
});

test("a folder gives its listed parts once each, and names those that are missing or broken", async () => {
  const folder = temporaryFolder();
  const part = (n) => database(`${ELOQUENT_TABLES} ${insertRows([cdrInt32(n)], n)}`);
  const listed = [0, 1, 2, 10].map((n) => `old/run_${n}.db3.zstd`);
  const files = {
    "metadata.yaml": `rosbag2_bagfile_information:\n  relative_file_paths: [${listed.join()}]`,
    "run_0.db3": part(0),
    "run_0.db3.zstd": zstd(part(0)),
    "run_2.db3": part(2),
    "run_10.db3": "",
    "unrelated.db3": part(7),
  };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  for (const path of [folder, join(folder, "metadata.yaml")]) {
    const opened = await openPath(path);
    expect(await valuesIn(opened)).toEqual([0, 2]);
    expect(opened.problems).toEqual([
      "metadata.yaml lists run_1.db3, which is missing",
      "Cannot open run_10.db3: the file is empty",
    ]);
  }
});

test("another kind of database is refused", async () => {
  await expect(openBytes(database("CREATE TABLE t(a);"))).rejects.toThrow("not a ROS 2 bag");
});
