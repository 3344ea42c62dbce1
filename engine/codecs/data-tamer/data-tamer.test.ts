import { readFileSync } from "node:fs";

import { describe, expect, test } from "vitest";

import { corpusPath, skipCorpus } from "../../../test/helpers/corpus";
import { decodeAll, openPath, readAll } from "../../formats/testing/recordings";
import { encodeText, viewOf } from "../../util/bytes";
import { decodeBytes, extractorFor } from "../codec";
import { createCodec } from "../registry";

const codecOf = (text, warn) =>
  createCodec("data_tamer", { name: "s", encoding: "data_tamer", data: encodeText(text) }, warn);
const snapshot = (mask, ...payload) =>
  Uint8Array.of(1, 0, 0, 0, mask, payload.length, 0, 0, 0, ...payload);

function extract(codec, name, bytes) {
  const values = [];
  const read = extractorFor(codec, [{ kind: "field", name }], (value) => values.push(value));
  read(viewOf(bytes), 0, bytes.length);
  return values;
}

/** As the writing program printed it. */
function plain(value) {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value, plain);
  if (typeof value === "object")
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]));
  return typeof value === "boolean" || Number.isFinite(value) ? value : String(value);
}

describe.skipIf(skipCorpus)("files that the C++ library wrote", () => {
  test.each(["basic", "nested", "compressed"])("%s has the writer's own values", async (name) => {
    const { snapshots } = JSON.parse(
      readFileSync(corpusPath(`datatamer/${name}.expected.json`), "utf8"),
    );
    const { source, problems } = await openPath(corpusPath(`datatamer/${name}.mcap`));
    const messages = await decodeAll(source, problems);
    const byTime = (rows) => Object.fromEntries(rows);
    expect(
      byTime(
        messages.map(({ topic, logTime, message }) => [`${topic} ${logTime}`, plain(message)]),
      ),
    ).toEqual(
      byTime(
        snapshots.map(({ channel, timestampNs, values }) => [`${channel} ${timestampNs}`, values]),
      ),
    );
    expect(problems).toEqual([]);

    for (const [at, { channelId, data }] of (await readAll(source)).slice(0, 30).entries()) {
      const codec = createCodec(
        "data_tamer",
        source.info.channels.find(({ id }) => id === channelId).schema,
      );
      const { message } = messages[at];
      for (const { name } of codec.type.fields)
        expect(extract(codec, name, data)).toEqual(name in message ? [message[name]] : []);
    }
  });
});

test.each([
  "a uint8\nv[0] int8\n",
  "__version__: 2\n__hash__: 1\n__channel_name__: c\nuint8 a\nint8 v[0]\n",
  "### version: 4\r\n### hash: 1\r\n### channel_name: a b\r\n\r\nuint8 a\r\nint8 v[0]\r\n",
])("reads the schema %j", (text) => {
  expect(decodeBytes(codecOf(text), snapshot(0xff, 7, 255))).toEqual({ a: 7, "v[0]": -1 });
  expect(decodeBytes(codecOf(text), snapshot(0xfe, 255))).toEqual({ "v[0]": -1 });
});

test("refuses a snapshot of the wrong length, also where only its first field is wanted", () => {
  const codec = codecOf("### version: 4\nuint8 a\nuint16 b\n");
  for (const bytes of [snapshot(0xff, 1), snapshot(0xff, 1, 2, 3, 4), new Uint8Array(3)]) {
    expect(() => decodeBytes(codec, bytes)).toThrow(/length|shorter/);
    expect(() => extract(codec, "a", bytes)).toThrow(/length|shorter/);
  }
});

test("a custom serialiser hides only its field and those after it", () => {
  const warnings = [];
  const text = `### version: 4\nuint8 __proto__\ncharger c\nuint8 z\n${"=".repeat(59)}\nMSG: charger\nENCODING: proto\nfree text`;
  const codec = codecOf(text, (message) => warnings.push(message));
  expect(Object.entries(decodeBytes(codec, snapshot(0xff, 1, 9, 9, 2)))).toEqual([
    ["__proto__", 1],
  ]);
  expect(decodeBytes(codec, snapshot(0b100, 2))).toEqual({ z: 2 });
  expect(warnings).toEqual([expect.stringContaining("c has a custom serialiser")]);
  expect(() => codecOf("### version: 5\n")).toThrow("version 5");
});
