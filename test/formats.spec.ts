import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";

import { expect, layoutOf, test } from "./helpers/app";
import { corpusPath, skipCorpus } from "./helpers/corpus";

const showing = (topicPath) => layoutOf({ "RawMessages!1": { topicPath } });

test.describe("the worker loads what each format needs", () => {
  test.skip(skipCorpus);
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

  test("a URL on a server that does not expose Content-Range", async ({ launch }) => {
    const bytes = readFileSync(corpusPath("mcap/protobuf-foxglove-log.mcap"));
    const server = createServer(({ method, headers }, response) => {
      response.setHeader("access-control-allow-origin", "*");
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
