import { randomBytes } from "node:crypto";
import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";

import { beforeAll, expect, onTestFinished, test } from "vitest";

import {
  ROSOUT,
  rosTopic,
  SCHEMAS,
  schemasMessage,
  SNAPSHOT,
  snapshotMessage,
} from "../../engine/data-tamer/testing/ros";
import {
  decodeAll,
  openPath,
  readAll,
  temporaryFolder,
} from "../../engine/formats/testing/recordings";
import { startRobot } from "../../engine/live/testing/robot";
import { connectSource, eventually } from "../../engine/live/testing/sources";
import { sleep } from "../../engine/util/async";
import { startRosRobot } from "../../local/ros1/testing/robot";
import { Coordinator, TelemetryServer } from "../../telemetry";
import { counting, jsonOf, mcapsIn, readIndexed } from "../../telemetry/testing/files";
import { builtLibrary, startSightline } from "../../telemetry/testing/processes";
import { sightline } from "../testing/run";

beforeAll(builtLibrary);

async function robotFor(options) {
  const robot = await startRobot(options);
  onTestFinished(robot.stop);
  return robot;
}

async function coordinatorFor(root) {
  const server = await TelemetryServer.start({ port: 0 });
  onTestFinished(() => server.close());
  return { server, coordinator: new Coordinator(server, { root }) };
}

/** Of files that may still be open. */
const countIn = async (folder) =>
  (await readAll((await openPath(...mcapsIn(folder))).source)).length;

test("Ctrl+C leaves an indexed file, with the chosen topics across a lost connection", async () => {
  const folder = temporaryFolder();
  let robot = await robotFor();
  let wanted = robot.topic("/a");
  const other = robot.topic("/b");
  const recorder = startSightline(["record", robot.url, "--topic", "/a", "--output-base", "run"], {
    cwd: folder,
  });
  await eventually(wanted.isSubscribed).toBe(true);
  expect(other.isSubscribed()).toBe(false);
  wanted.send(5, 1);
  await eventually(() => countIn(folder)).toBe(1);
  await robot.stop();
  robot = await robotFor({ port: robot.port });
  wanted = robot.topic("/a");
  await eventually(wanted.isSubscribed).toBe(true);
  wanted.send(6, 2);

  const { code, stdout, stderr } = await recorder.stop();
  const [path] = mcapsIn(folder);
  expect([code, basename(path)]).toEqual([0, expect.stringMatching(/^run_\d{8}_\d{6}\.mcap$/)]);
  expect(stdout).toContain(`Wrote 2 messages to ${path}`);
  expect(stderr).toContain("Cannot reach");
  const { reader, messages } = await readIndexed(path);
  expect(messages.map((it) => [it.sequence, it.logTime, jsonOf(it.data).value])).toEqual([
    [1, 5_000_000_000n, 1],
    [2, 6_000_000_000n, 2],
  ]);
  expect(reader.channelsById.size).toBe(1);
});

test("across 100 rotations under load, each message is in exactly one file", async () => {
  const root = temporaryFolder();
  const { server } = await coordinatorFor(root);
  const channel = server.addChannel({ topic: "/n", encoding: "json" });
  const recorder = startSightline([
    "record",
    server.url,
    "--topic",
    "/n",
    "--output-dir",
    join(root, "000"),
  ]);
  await eventually(() => channel.hasSubscribers).toBe(true);
  const { robot } = (await connectSource(server.url)).controls.forHolder();
  let sent = 0;
  const send = () =>
    counting(20).forEach(() => channel.send(BigInt(++sent), Buffer.from(`{"n":${sent}}`)));
  const load = setInterval(send, 1);
  onTestFinished(() => clearInterval(load));
  for (const turn of counting(99, 1)) {
    await sleep(5);
    await robot.callService("/data_tamer/loggers/rotate", {
      directory: String(turn).padStart(3, "0"),
    });
  }
  clearInterval(load);
  expect(await sightline(["rotate", "100", "--url", server.url])).toMatchObject({
    code: 0,
    stdout: `Rotated to ${join(root, "100")}\n`,
  });
  await eventually(() => recorder.output.stdout).toContain(join(root, "100"));
  expect(await recorder.stop()).toMatchObject({ code: 0, stderr: "" });

  const files = await Promise.all(mcapsIn(root).map(readIndexed));
  const messages = files.flatMap((it) => it.messages);
  expect(files).toHaveLength(101);
  expect(messages.map(({ data }) => jsonOf(data).n)).toEqual(counting(sent, 1));
  expect(messages.map(({ sequence }) => sequence)).toEqual(counting(sent, 1));
});

test("a later file begins with DataTamer's schemas, and so decodes by itself", async () => {
  const root = temporaryFolder();
  const [robot, { server, coordinator }] = [await robotFor(), await coordinatorFor(root)];
  const [schemas, data] = [
    rosTopic(robot, "/r/schemas", SCHEMAS),
    rosTopic(robot, "/r/data", SNAPSHOT),
  ];
  const recorder = startSightline([
    "record",
    robot.url,
    "--coordinator",
    server.url,
    "--output-dir",
    root,
  ]);
  await eventually(data.isSubscribed).toBe(true);
  schemas.send(1, schemasMessage("arm"));
  await eventually(() => countIn(root)).toBe(1);
  const later = await coordinator.rotate("later");
  await eventually(() => recorder.output.stdout).toContain(later);
  data.send(2, snapshotMessage("arm", 2, 1.5));
  await eventually(() => countIn(later)).toBe(3);
  await recorder.stop();
  const { source } = await openPath(...mcapsIn(later));
  expect((await decodeAll(source, [])).at(-1)).toEqual({
    topic: "/r/data/arm",
    logTime: 2n,
    message: { "arm/x": 1.5 },
  });
});

test("warns of a topic that is missing, and of snapshots without their schemas", async () => {
  const robot = await robotFor();
  rosTopic(robot, "/r/schemas", SCHEMAS);
  rosTopic(robot, "/r/data", SNAPSHOT);
  const warningsFor = async (...topics) => {
    const flags = [...topics, "/absent"].flatMap((topic) => ["--topic", topic]);
    const recorder = startSightline(["record", robot.url, ...flags], { cwd: temporaryFolder() });
    await eventually(() => recorder.output.stderr).toContain("has no topic /absent");
    return (await recorder.stop()).stderr;
  };
  expect(await warningsFor("/r/data")).toContain("their schemas. Add --topic /r/schemas");
  expect(await warningsFor("/r/data", "/r/schemas")).not.toContain("schemas");
});

test("after kill -9, --rosout has left all but the last second, as foxglove.Log", async () => {
  const folder = temporaryFolder();
  const robot = await robotFor();
  const [log, other] = [rosTopic(robot, "/rosout", ROSOUT), robot.topic("/other")];
  const recorder = startSightline(["record", robot.url, "--rosout", "--no-timestamp"], {
    cwd: folder,
  });
  await eventually(log.isSubscribed).toBe(true);
  log.send(
    9,
    ROSOUT.encode({
      stamp: { sec: 3, nanosec: 4 },
      level: 30,
      name: "nav",
      msg: "low battery",
      file: "a.cpp",
      line: 7,
    }),
  );
  await sleep(1000);
  expect(other.isSubscribed()).toBe(false);
  await recorder.stop("SIGKILL");
  const { source } = await openPath(join(folder, "rosout.mcap"));
  expect(source.info.channels[0].schema.name).toBe("foxglove.Log");
  expect((await decodeAll(source, [])).map((it) => it.message)).toEqual([
    {
      timestamp: { sec: 3, nsec: 4 },
      level: 3,
      name: "nav",
      message: "low battery",
      file: "a.cpp",
      line: 7,
    },
  ]);
});

test("records from ROS 1 itself", async () => {
  const [folder, ros] = [temporaryFolder(), await startRosRobot()];
  onTestFinished(ros.stop);
  const recorder = startSightline(["record", ros.address], { cwd: folder });
  await eventually(() => countIn(folder)).toBe(1);
  expect(await recorder.stop()).toMatchObject({ code: 0, stderr: "" });
  const { source } = await openPath(...mcapsIn(folder));
  expect(await decodeAll(source, [])).toMatchObject([
    { topic: "/out", message: { data: "ready" } },
  ]);
  expect(source.info.profile).toBe("ros1");
});

test("a file has the ROS 2 profile for as long as all of its channels are ROS 2", async () => {
  const root = temporaryFolder();
  const [robot, { server, coordinator }] = [await robotFor(), await coordinatorFor(root)];
  const [log, json] = [rosTopic(robot, "/rosout", ROSOUT), robot.topic("/json")];
  const recorder = startSightline(["record", robot.url, "--coordinator", server.url], {
    cwd: root,
  });
  const openProfile = async () => (await openPath(...mcapsIn(root))).source.info.profile;
  await eventually(json.isSubscribed).toBe(true);
  log.send(1, ROSOUT.encode({ msg: "first" }));
  await eventually(openProfile).toBe("ros2");
  json.send(2, 2);
  await eventually(() => countIn(root)).toBe(2);
  expect(await openProfile()).toBeUndefined();

  const later = await coordinator.rotate("second");
  await eventually(() => recorder.output.stdout).toContain(later);
  log.send(3, ROSOUT.encode({ msg: "last" }));
  await recorder.stop();
  const files = await Promise.all(mcapsIn(root).map(readIndexed));
  expect(files.map(({ reader, messages }) => [reader.header.profile, messages.length])).toEqual([
    ["", 2],
    ["ros2", 1],
  ]);
});

test("two recordings of one day are not taken for the parts of a split bag", async () => {
  const cwd = temporaryFolder();
  const robot = await robotFor();
  const log = rosTopic(robot, "/rosout", ROSOUT);
  const recorder = startSightline(["record", robot.url], { cwd });
  await eventually(log.isSubscribed).toBe(true);
  log.send(1, ROSOUT.encode({ msg: "first" }));
  await recorder.stop();
  const [path] = mcapsIn(cwd);
  for (const time of ["090000", "170000"]) copyFileSync(path, join(cwd, `a_20250101_${time}.mcap`));
  expect(await sightline(["info", "a_20250101_170000.mcap"], { cwd })).toMatchObject({
    stdout: expect.stringMatching(/Profile +ros2/),
    stderr: "",
  });
});

const OWN_MOUNTS = ["unshare", "--user", "--map-root-user", "--mount"];
const canMount =
  spawnSync(OWN_MOUNTS[0], [...OWN_MOUNTS.slice(1), "mount", "-t", "tmpfs", "none", "/tmp"])
    .status === 0;

test.for([
  {
    limit: "a full disk",
    isPossible: canMount,
    cause: "the disk is full",
    prefix: [
      ...OWN_MOUNTS,
      "sh",
      "-c",
      'mkdir d; mount -t tmpfs -o size=256k none d; (cd d; exec "$@"); code=$?; cp d/* .; exit $code',
      "sh",
    ],
  },
  {
    limit: "a limit on file size",
    isPossible: process.platform !== "win32",
    cause: "the file has reached the greatest size allowed",
    prefix: ["sh", "-c", 'ulimit -f 512; exec "$@"', "sh"],
  },
])(
  "$limit is a clear error, and what was written opens",
  async ({ isPossible, cause, prefix }, { skip }) => {
    skip(!isPossible);
    const folder = temporaryFolder();
    const robot = await robotFor();
    const topic = robot.topic("/noise");
    const recorder = startSightline(["record", robot.url, "--chunk-size", "50000"], {
      cwd: folder,
      prefix,
    });
    await eventually(topic.isSubscribed).toBe(true);
    for (const n of counting(1000)) topic.send(n, randomBytes(1000).toString("hex"));
    const { code, stderr } = await recorder.ended;
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(new RegExp(`^sightline: Cannot write \\S+\\.mcap: ${cause}\n$`)),
    ]);
    const messages = await readAll((await openPath(...mcapsIn(folder))).source);
    expect(messages.length).toBeGreaterThan(150);
    expect(messages.map(({ sequence }) => sequence)).toEqual(counting(messages.length, 1));
  },
);

test("bad usage is one line, and leaves no file", async () => {
  const cwd = temporaryFolder();
  const [robot, gone] = [await robotFor(), await startRobot()];
  await gone.stop();
  const refusals = [
    [["record", gone.url], "Cannot reach"],
    [["record", "robot:8765"], "not an address"],
    [["record", robot.url, "--output-base", "../x"], "has a slash"],
    [["rotate", "x", "--url", gone.url], "Cannot reach"],
    [["rotate", "x", "--url", robot.url], "has no coordinator"],
  ];
  for (const [args, cause] of refusals) {
    const { code, stderr } = await sightline(args, { cwd });
    expect([code, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
  }
  expect(readdirSync(cwd)).toEqual([]);
});
