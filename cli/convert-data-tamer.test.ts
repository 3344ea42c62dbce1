import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "vitest";

import { protobufDecoder } from "../engine/data-tamer/testing/protobuf";
import { makeMcap } from "../engine/formats/testing/mcap";
import { temporaryFolder } from "../engine/formats/testing/recordings";
import { readIndexed } from "../telemetry/testing/files";
import { corpusPath, skipCorpus } from "../test/helpers/corpus";
import { sightline } from "./testing/run";

async function convert(input, ...flags) {
  const output = join(temporaryFolder(), "out.mcap");
  const { stderr } = await sightline(["convert", input, output, ...flags]);
  return { stderr, ...(await readIndexed(output)) };
}

/** The writer's flat names and values, as Protobuf holds them. */
function flattened(series) {
  const message = {};
  for (const [path, given] of Object.entries(series)) {
    const name = path.replace(/\[\d+\]/g, "").replaceAll("/", "__");
    const value = /^(?:NaN|-?Infinity)$/.test(given) ? Number(given) : given;
    message[name] = path.includes("[") ? [...(message[name] ?? []), value] : value;
  }
  return message;
}

test.skipIf(skipCorpus).each(["basic", "nested", "compressed"])(
  "protobufjs reads the C++ library's values from %s",
  async (name) => {
    const { snapshots } = JSON.parse(
      readFileSync(corpusPath(`datatamer/${name}.expected.json`), "utf8"),
    );
    const { messages, reader, stderr } = await convert(corpusPath(`datatamer/${name}.mcap`));
    expect(
      new Map(
        messages.map((it) => [`${it.topic} ${it.logTime}`, protobufDecoder(it.schema)(it.data)]),
      ),
    ).toEqual(
      new Map(snapshots.map((it) => [`${it.channel} ${it.timestampNs}`, flattened(it.series)])),
    );
    expect([reader.chunkIndexes[0].compression, reader.header.profile, stderr]).toEqual([
      "zstd",
      "",
      "",
    ]);
  },
);

test("all else is kept, bad snapshots are counted, and what would lose data is copied", async () => {
  const tamed = (topic, fields) => ({
    topic,
    encoding: "data_tamer",
    schema: [`${topic}::1`, "data_tamer", `### version: 4\n${fields}`],
    metadata: { unit: "m" },
  });
  const snapshot = (...payload) =>
    Uint8Array.of(1, 0, 0, 0, 0xff, payload.length, 0, 0, 0, ...payload);
  const input = join(temporaryFolder(), "in.mcap");
  const extras = (writer) =>
    writer.addMetadata({ name: "run", metadata: new Map([["site", "a"]]) });
  const channels = [tamed("a", "uint8 x"), tamed("opaque", "Blob b"), { topic: "other" }];
  const written = [
    [0, 10, snapshot(1, 2)],
    [0, 20, snapshot(7)],
    [0, 30, snapshot()],
    [1, 40, snapshot(9)],
    [2, 50, "{}"],
  ];
  writeFileSync(input, await makeMcap(channels, written, { extras }));

  const { messages, reader, stderr } = await convert(input);
  expect(
    messages.map((it) => [
      it.topic,
      it.channel.messageEncoding,
      it.sequence,
      it.logTime,
      it.publishTime,
      [...it.data],
    ]),
  ).toEqual([
    ["a", "protobuf", 1, 20n, 21n, [8, 7]],
    ["opaque", "data_tamer", 3, 40n, 41n, [...snapshot(9)]],
    ["other", "json", 4, 50n, 51n, [123, 125]],
  ]);
  expect(messages[0].channel.metadata).toEqual(new Map([["unit", "m"]]));
  expect(reader.metadataIndexes.map(({ name }) => name)).toEqual(["run"]);
  expect(stderr).toContain("a: 2 malformed messages were skipped");
  expect(stderr).toContain("opaque is copied as it is");
  expect((await convert(input, "--keep-data-tamer")).messages).toHaveLength(5);
});
