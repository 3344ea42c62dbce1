import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { McapIndexedReader, McapWriter, TempBuffer } from "@mcap/core";
import { loadDecompressHandlers } from "@mcap/support";

import { expect, layoutOf, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";
import { atRate, COUNTING, nanosAt, START, writeMcap } from "./helpers/recordings";
import { countWorkers } from "./helpers/workers";

const showing = (topicPath) => layoutOf({ "RawMessages!1": { topicPath } });

test.describe("the worker loads what each format needs", () => {
  test.skip(skipCorpus, "../shared/data is not there");
  for (const [path, topic, text] of [
    ["ros1/turtlesim-bz2.bag", "/rosout", "Subscribing to /rosout"],
    ["ros1/turtlesim-lz4.bag", "/rosout", "Subscribing to /rosout"],
    ["ros2/file_compression", "/topic", "Hello, world! 11721"],
    ["mcap/protobuf-foxglove-log.mcap", "/text_log", "This message has log level"],
    ["ulog/test_ulog.ulg", "vehicle_status", "arming_state"],
  ]) {
    test(path, async ({ launch }) => {
      const app = await launch({ open: corpusPath(path), layout: showing(topic) });
      await expect(app.panel("Raw Messages")).toContainText(text);
    });
  }

  test("a URL on a server that knows nothing of CORS", async ({ launch }) => {
    const bytes = readFileSync(corpusPath("mcap/protobuf-foxglove-log.mcap"));
    const server = createServer(({ method, headers }, response) => {
      if (method === "HEAD")
        return response.writeHead(200, { "content-length": bytes.length }).end();
      const [start, end] = headers.range.match(/\d+/g).map(Number);
      response.writeHead(206, { "content-range": `bytes ${start}-${end}/${bytes.length}` });
      response.end(bytes.subarray(start, end + 1));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    try {
      const url = `http://127.0.0.1:${server.address().port}/log.mcap`;
      const app = await launch({ open: url, layout: showing("/text_log") });
      await expect(app.panel("Raw Messages")).toContainText("This message has log level");
    } finally {
      server.close().closeAllConnections();
    }
  });
});

test("a CSV file as a spreadsheet saves it", async ({ launch, folder }) => {
  const path = join(folder, "run.csv");
  writeFileSync(path, Buffer.from("\uFEFFZeit;Größe\r\n1,5;12,25\r\n2,5;13\r\n", "utf16le"));
  const app = await launch({ open: path, layout: showing('"run.csv"') });
  await expect(app.panel("Raw Messages")).toContainText(/Größe.*12\.25/);
});

test("an ambiguous CSV file says why, and opens once that is answered", async ({
  launch,
  folder,
}) => {
  const path = join(folder, "dates.csv");
  writeFileSync(path, "date,level\n01/02/2024 10:00:00,1\n01/02/2024 10:00:01,2\n");
  const app = await launch({ open: path });
  await app
    .notice("can start with its day or its month")
    .getByRole("button", { name: "Set options" })
    .click();
  await app.page.getByLabel("Date order").selectOption("dmy");
  await app.page.getByRole("dialog").getByRole("button", { name: "Open" }).click();
  await expect(await app.sidebar("Recording")).toContainText("Start2024-02-01 10:00:00.000");
});

test("a clip of chosen topics is saved, but never over the recording", async ({
  launch,
  folder,
}) => {
  const open = await writeMcap(join(folder, "count.mcap"), COUNTING);
  const original = readFileSync(open);
  const app = await launch({ open, layout: showing("/count") });
  await app.seek(2);
  await app.menu("count.mcap", "Save a clip");
  const dialog = app.page.getByRole("dialog");
  await dialog.getByRole("button", { name: "Use playhead" }).first().click();
  await dialog.getByRole("textbox", { name: "To" }).fill("0:04");
  await dialog.getByRole("checkbox", { name: "/slow" }).uncheck();

  await app.answerSaveDialog(open);
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(dialog.getByRole("alert")).toContainText("a recording is never written to");
  expect(readFileSync(open)).toEqual(original);

  await app.answerSaveDialog(join(folder, "clip.mcap"));
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(app.notice("Saved 21 messages")).toBeVisible();
  const readable = new TempBuffer(new Uint8Array(readFileSync(join(folder, "clip.mcap"))));
  const reader = await McapIndexedReader.Initialize({
    readable,
    decompressHandlers: await loadDecompressHandlers(),
  });
  const counts = [];
  for await (const { data } of reader.readMessages()) counts.push(JSON.parse(Buffer.from(data)).n);
  expect(counts).toEqual(Array.from({ length: 21 }, (_, index) => 20 + index));
  expect([...reader.channelsById.values()].map(({ topic }) => topic)).toEqual(["/count"]);
});

test("metadata is listed, and an attachment is saved under its plain name", async ({
  launch,
  folder,
}) => {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer });
  await writer.start({ profile: "", library: "test" });
  await writer.addMetadata({ name: "robot", metadata: new Map([["serial", "<R-17>"]]) });
  const times = { logTime: nanosAt(0), createTime: 0n };
  await writer.addAttachment({
    name: "../../calibration.yaml",
    mediaType: "text/yaml",
    data: Buffer.from("fx: 500"),
    ...times,
  });
  await writer.end();
  writeFileSync(join(folder, "extras.mcap"), buffer.get());

  const app = await launch({ open: join(folder, "extras.mcap") });
  const tab = await app.sidebar("Recording");
  await expect(tab).toContainText("Metadata: robotserial<R-17>");
  const saved = join(folder, "saved.yaml");
  await app.answerSaveDialog(saved);
  await tab.getByLabel("Save ../../calibration.yaml").click();
  await expect.poll(() => existsSync(saved) && readFileSync(saved, "utf8")).toBe("fx: 500");
  expect(await app.electron.evaluate(() => globalThis.saveOptions.defaultPath)).toBe(
    "calibration.yaml",
  );
});

test("one message at time zero does not stretch the timeline", async ({ launch, folder }) => {
  const topics = {
    "/count": { messages: atRate(100, 1001, (n) => ({ n })) },
    "/stray": { messages: [[-START, { early: true }]] },
  };
  const app = await launch({
    open: await writeMcap(join(folder, "stray.mcap"), topics),
    layout: showing("/stray"),
  });
  const timeline = app.page.getByRole("slider", { name: "Timeline" });
  await expect(timeline).toHaveAttribute("aria-valuemax", "10");
  await expect(app.panel("Raw Messages").getByRole("listitem")).toHaveText("earlytrue");
  await (await app.sidebar("Recording")).getByRole("switch").click();
  await expect(timeline).toHaveAttribute("aria-valuemax", String(START + 10));
});

test("a later part of a split bag is offered its latched topics", async ({ launch, folder }) => {
  mkdirSync(join(folder, "bag"));
  await writeMcap(join(folder, "bag/run_0.mcap"), {
    "/tf_static": { messages: [[0, { frame: "lidar" }]] },
    "/a": { messages: [[1, { n: 1 }]] },
  });
  const open = await writeMcap(join(folder, "bag/run_1.mcap"), {
    "/a": {
      messages: [
        [20, { n: 2 }],
        [21, { n: 3 }],
      ],
    },
  });
  const app = await launch({ open, layout: showing("/tf_static") });
  await app
    .notice("later part of a split bag")
    .getByRole("button", { name: "Add latched topics" })
    .click();
  await expect(app.panel("Raw Messages").getByRole("listitem")).toHaveText('frame"lidar"');
  await expect(app.page.getByRole("slider", { name: "Timeline" })).toHaveAttribute(
    "aria-valuemax",
    "1",
  );
});

test("opening shows its progress and can be cancelled", async ({ launch, folder }) => {
  const app = await launch({
    open: await writeMcap(join(folder, "count.mcap"), COUNTING),
    layout: showing("/count"),
  });
  await expect(app.page).toHaveTitle(/^count/);
  // Long enough to scan that it cannot finish first.
  writeFileSync(
    join(folder, "long.log"),
    "2024-05-17 10:00:00.000 INFO all is well\n".repeat(4_000_000),
  );
  await app.drop(join(folder, "long.log"));
  await expect(app.page.getByRole("banner").getByRole("progressbar")).toHaveAttribute(
    "value",
    /^0\./,
  );
  await app.page.getByLabel("Cancel opening").click();
  await expect(app.page.getByText("Opening long.log")).toHaveCount(0);
  await expect.poll(() => countWorkers(app.page)).toBe(1);
  await app.seek(1);
  await expect(app.panel("Raw Messages").getByRole("listitem").first()).toHaveText("n10");
});
