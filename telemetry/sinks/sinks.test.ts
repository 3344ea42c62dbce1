import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { expect, onTestFinished, test } from "vitest";

import { decodeAll, openPath, temporaryFolder } from "../../engine/formats/testing/recordings";
import { connectSource, eventually, readTopic } from "../../engine/live/testing/sources";
import { nextTask } from "../../engine/util/async";
import { counting, mcapsIn, readIndexed } from "../testing/files";
import { builtLibrary } from "../testing/processes";

const {
  arrayOf,
  ChannelRegistry,
  Coordinator,
  followCoordinator,
  LiveSink,
  McapSink,
  TelemetryServer,
} = await builtLibrary();

/** Each snapshot holds its number, which is also its time. */
function counter(...sinks) {
  const registry = new ChannelRegistry();
  const channel = registry.channel("count");
  let n = 0;
  channel.register("n", "uint32", () => n);
  channel.createValue("load", arrayOf("float64"), Float64Array.from({ length: 100 }, Math.random));
  for (const sink of sinks) channel.addSink(sink);
  const take = (count) => counting(count).map(() => channel.takeSnapshot(BigInt(++n)));
  return { registry, take, taken: () => n };
}

async function startServer() {
  const server = await TelemetryServer.start({ port: 0 });
  onTestFinished(() => server.close());
  return server;
}

const messagesIn = async (folder) =>
  (await Promise.all(mcapsIn(folder).map(readIndexed))).flatMap((it) => it.messages);
const timesOf = (messages) => messages.map(({ logTime }) => Number(logTime));

test.each([
  ["data_tamer", "none", ""],
  ["protobuf", "lz4", "lz4"],
  ["json", undefined, "zstd"],
])("writes %s with compression %s", async (format, compression, stored) => {
  const directory = join(temporaryFolder(), "new");
  const sink = await McapSink.open({
    directory,
    base: "run",
    format,
    compression,
    chunkSize: 8000,
  });
  const { registry, take } = counter(sink);
  take(100);
  await registry.close();

  expect(basename(sink.path)).toMatch(/^run_\d{8}_\d{6}\.mcap$/);
  const { reader, messages } = await readIndexed(sink.path);
  expect(messages[0].channel.messageEncoding).toBe(format);
  expect(reader.chunkIndexes.length).toBeGreaterThan(9);
  expect(reader.chunkIndexes[0].compression).toBe(stored);
  const { source, problems } = await openPath(sink.path);
  expect((await decodeAll(source, problems)).map(({ message }) => message.n)).toEqual(
    counting(100, 1),
  );
  expect(problems).toEqual([]);
});

test("a full queue is counted and reported, and shows in the sequence numbers", async () => {
  const problems = [];
  const options = { directory: temporaryFolder(), base: "run", queueBytes: 8192 };
  const sink = await McapSink.open({ ...options, onProblem: (it) => problems.push(it.message) });
  const results = counter(sink).take(20_000);
  await sink.close();
  const kept = counting(20_000, 1).filter((n) => results[n - 1]);
  expect(sink.dropped).toBeGreaterThan(0);
  expect(sink.dropped).toBe(20_000 - kept.length);
  expect(problems.at(-1)).toContain(`was full. Messages dropped so far: ${sink.dropped}`);
  expect((await readIndexed(sink.path)).messages.map((it) => it.sequence)).toEqual(kept);
});

test("across 100 rotations under load, each snapshot is in exactly one file", async () => {
  const root = temporaryFolder();
  const sink = await McapSink.open({ directory: join(root, "000"), base: "run", timestamp: false });
  const { take, taken } = counter(sink);
  for (const turn of counting(100, 1)) {
    take(100);
    const rotated = sink.rotate(join(root, String(turn).padStart(3, "0")));
    take(100);
    await (turn % 10 === 0 ? rotated : nextTask());
  }
  await sink.close();
  expect(mcapsIn(root)).toHaveLength(101);
  const messages = await messagesIn(root);
  expect(timesOf(messages)).toEqual(counting(taken(), 1));
  expect(messages.map((it) => it.sequence)).toEqual(counting(taken(), 1));
});

test("no file is replaced unasked, and a failed rotation leaves the recording where it was", async () => {
  const directory = temporaryFolder();
  const options = { directory, base: "run", timestamp: false };
  writeFileSync(join(directory, "run.mcap"), "precious");
  await expect(McapSink.open(options)).rejects.toThrow("run.mcap: it exists already");
  expect(readFileSync(join(directory, "run.mcap"), "utf8")).toBe("precious");

  const sink = await McapSink.open({ ...options, force: true });
  const { take } = counter(sink);
  take(1);
  await expect(sink.rotate(join(directory, "run.mcap", "sub"))).rejects.toThrow(
    "a file is in the way",
  );
  take(1);
  expect(await sink.rotate(directory)).toBe(join(directory, "run_2.mcap"));
  take(1);
  await sink.close();
  expect(timesOf((await readIndexed(join(directory, "run.mcap"))).messages)).toEqual([1, 2]);
  expect(timesOf((await readIndexed(sink.path)).messages)).toEqual([3]);
});

test("a coordinator moves sinks here and elsewhere, late joiners too, within its root only", async () => {
  const [root, outside] = [temporaryFolder(), temporaryFolder()];
  const server = await startServer();
  const coordinator = new Coordinator(server, { root });
  const [near, far] = await Promise.all(
    ["near", "far"].map((base) => McapSink.open({ directory: root, base })),
  );
  const { robot } = (await connectSource(server.url)).controls.forHolder();
  const rotate = (directory) => robot.callService("/data_tamer/loggers/rotate", { directory });
  await coordinator.add(near);
  await eventually(() => rotate("a").catch(String)).toEqual({
    success: true,
    message: join(root, "a"),
  });
  expect(dirname(near.path)).toBe(join(root, "a"));
  onTestFinished(followCoordinator(server.url, far));
  await eventually(() => dirname(far.path)).toBe(join(root, "a"));

  symlinkSync(outside, join(root, "link"));
  for (const directory of ["..", "a/../../x", outside, "link/x", `${root}-twin`])
    expect(await rotate(directory)).toEqual({
      success: false,
      message: expect.stringContaining("outside the log root"),
    });
  for (const directory of ["", 5, join(near.path, "sub")])
    expect((await rotate(directory)).success).toBe(false);
  expect(readdirSync(outside)).toEqual([]);

  counter(near, far).take(3);
  await Promise.all([near.close(), far.close()]);
  expect(mcapsIn(root)).toEqual([far.path, near.path]);
  expect(timesOf(await messagesIn(root))).toEqual([1, 2, 3, 1, 2, 3]);
});

test("a follower with a root of its own keeps every folder beneath it", async () => {
  const [theirs, root, folders] = [temporaryFolder(), temporaryFolder(), []];
  const server = await startServer();
  await new Coordinator(server, { root: theirs }).rotate("a");
  onTestFinished(
    followCoordinator(server.url, { rotate: async (it) => folders.push(it) }, { root }),
  );
  await eventually(() => folders).toEqual([join(root, theirs, "a")]);
});

test.each(["protobuf", "json", "data_tamer"])("a live sink sends %s", async (format) => {
  const server = await startServer();
  const { take, taken } = counter(new LiveSink(server, { format }));
  take(1);
  const source = await connectSource(server.url);
  source.demand({}, "all");
  await eventually(
    async () => (take(1), (await readTopic(source, "count")).length),
  ).toBeGreaterThan(0);
  await eventually(async () => (await readTopic(source, "count")).at(-1).n).toBe(taken());
  expect(source.info.channels[0].encoding).toBe(format);
});

const program = (directory, rest) => [
  "--input-type=module",
  "--eval",
  `import { ChannelRegistry, McapSink } from "sightline/telemetry";
   import { writeSync } from "node:fs";
   const channel = new ChannelRegistry().channel("c");
   channel.addSink(await McapSink.open({ directory: ${JSON.stringify(directory)}, base: "run" }));
   channel.register("x", "float64", Math.random);
   ${rest}`,
];

test("a program that ends without closing its sink leaves an indexed file", async () => {
  const directory = temporaryFolder();
  execFileSync(process.execPath, program(directory, "channel.takeSnapshot(1n);"));
  expect(timesOf(await messagesIn(directory))).toEqual([1]);
});

test.skipIf(process.platform === "win32")(
  "a sink whose file fails says so, counts its losses, and goes on at a rotation",
  async () => {
    const directory = temporaryFolder();
    const script = `const [sink] = channel.sinks;
    for (let n = 1n; n <= 50000n; n++) channel.takeSnapshot(n);
    await sink.rotate(${JSON.stringify(join(directory, "z"))});
    console.log(JSON.stringify([sink.dropped, channel.takeSnapshot(50001n)]));`;
    const limited = [
      "-c",
      'ulimit -f 64; exec "$@"',
      "sh",
      process.execPath,
      ...program(directory, script),
    ];
    const { stdout, stderr } = spawnSync("sh", limited, { encoding: "utf8" });
    expect(stderr).toMatch(/^sightline: error: Cannot write .*greatest size allowed\n$/);
    const { source } = await openPath(...mcapsIn(directory));
    const times = timesOf(await decodeAll(source, []));
    expect(JSON.parse(stdout)).toEqual([50_001 - times.length, true]);
    expect(times.at(-1)).toBe(50_001);
  },
);

test("after kill -9 of a loop that never yields, the file has all but the last second", async () => {
  const directory = join(temporaryFolder(), "logs");
  mkdirSync(directory);
  const loop = `const [start, pause] = [Date.now(), new Int32Array(new SharedArrayBuffer(4))];
    for (let n = 1n; Date.now() - start < 2300; n++) {
      channel.takeSnapshot(n);
      if (Date.now() - start < 1300) writeSync(1, n + " ");
      Atomics.wait(pause, 0, 0, 2);
    }
    process.kill(process.pid, "SIGKILL");`;
  const { signal, stdout } = spawnSync(process.execPath, program(directory, loop), {
    encoding: "utf8",
  });
  expect(signal).toBe("SIGKILL");
  const times = timesOf(await decodeAll((await openPath(...mcapsIn(directory))).source, []));
  expect(times).toEqual(counting(times.length, 1));
  expect(times.length).toBeGreaterThanOrEqual(Number(stdout.trim().split(" ").at(-1)));
});
