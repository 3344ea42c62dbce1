import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { strToU8, zipSync } from "fflate";
import { beforeEach, expect, test } from "vitest";

import { PermissionFile } from "../permissions";
import { ExtensionStore } from "./store";

let folder, store;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "sightline-"));
  store = new ExtensionStore(join(folder, "home"));
  return () => rmSync(folder, { recursive: true });
});

const manifest = (fields) =>
  strToU8(
    JSON.stringify({
      name: "tool",
      publisher: "Acme Inc.",
      version: "1.0.0",
      main: "./dist/extension.js",
      ...fields,
    }),
  );
const archive = (files, fields) =>
  zipSync(
    { "package.json": manifest(fields), "dist/extension.js": strToU8("the bundle"), ...files },
    { level: 0 },
  );

function install(bytes) {
  writeFileSync(join(folder, "tool.foxe"), bytes);
  return store.install(join(folder, "tool.foxe"));
}

/** Sets the size that the archive's directory declares for its last file. */
function declaring(size, bytes) {
  const buffer = Buffer.from(bytes);
  buffer.writeUInt32LE(size, buffer.lastIndexOf("PK\x01\x02") + 24);
  return buffer;
}
const deflated = zipSync({
  "package.json": manifest(),
  "dist/extension.js": new Uint8Array(1 << 20),
});

test.each([
  [{}, "acmeinc.tool"],
  [{ name: "@scope/Tool", publisher: undefined }, "scope.tool"],
  [{ name: "my.tool/../x" }, "acmeinc.my-tool-x"],
])("%j gets the id %s", async (fields, id) => {
  await install(archive({}, fields));
  expect(store.list()).toMatchObject([{ id, main: "dist/extension.js", enabled: true }]);
});

test.each([
  ["text", strToU8("hello"), "it is not a ZIP archive"],
  ["a cut archive", archive().subarray(0, 150), "cut short"],
  ["no manifest", zipSync({ "a.js": strToU8("") }), "it has no package.json"],
  [
    "a broken manifest",
    archive({ "package.json": strToU8("{") }),
    "its package.json is not valid JSON",
  ],
  ["no version", archive({}, { version: undefined }), 'has no "version"'],
  ["no publisher", archive({}, { publisher: undefined }), 'has no "publisher"'],
  [
    "no bundle",
    zipSync({ "package.json": manifest() }),
    "its bundle, dist/extension.js, is missing",
  ],
  ["an escaping file", archive({ "../../out.js": strToU8("") }), "leads outside the extension"],
  [
    "an escaping Windows path",
    archive({ "..\\out.js": strToU8("") }),
    "leads outside the extension",
  ],
  ["an absolute path", archive({ "/tmp/out.js": strToU8("") }), "leads outside the extension"],
  ["an escaping main", archive({}, { main: "../other/x.js" }), "leads outside the extension"],
  [
    "a link",
    archive({ link: [strToU8("/etc"), { os: 3, attrs: 0o120777 << 16 }] }),
    "link is a link",
  ],
  [
    "a flipped byte",
    Buffer.from(
      Buffer.from(archive()).toString("latin1").replace("the bundle", "the bungle"),
      "latin1",
    ),
    "wrong checksum",
  ],
  ["too many bytes", declaring(300 << 20, deflated), "more than 256 MiB"],
  ["more bytes than it declares", declaring(10, deflated), "dist/extension.js is damaged"],
  [
    "too many files",
    archive(Object.fromEntries(Array.from({ length: 10_001 }, (_, n) => [n, new Uint8Array()]))),
    "more than 10000 files",
  ],
  [
    "a file where a folder must go",
    archive({ "dist/extension.js/inner": strToU8("") }),
    "Cannot install",
  ],
])("an upgrade with %s is refused, and the old version stays", async (_name, bytes, cause) => {
  await install(archive({}, { version: "0.9.0" }));
  await expect(install(bytes)).rejects.toThrow(cause);
  expect(store.list()).toMatchObject([{ version: "0.9.0" }]);
  expect(readdirSync(store.folder)).toHaveLength(1);
  expect(readdirSync(folder).sort()).toEqual(["home", "tool.foxe"]);
});

test("an upgrade replaces the files and keeps the settings; a removal forgets them", async () => {
  const permissions = new PermissionFile(join(folder, "home"));
  await install(archive({ "old.txt": strToU8("") }));
  store.setEnabled("acmeinc.tool", false);
  permissions.record({ subject: "acmeinc.tool", permission: "robot", granted: true });
  await install(archive({}, { version: "2.0.0" }));
  expect(store.list()).toMatchObject([{ version: "2.0.0", enabled: false }]);
  expect(readdirSync(store.list()[0].folder).sort()).toEqual(["dist", "package.json"]);

  await store.remove("AcmeInc.Tool");
  expect([store.list(), permissions.list()]).toEqual([[], []]);
  await expect(store.remove("acmeinc.tool")).rejects.toThrow("No extension with the id");
});

test("an archive of a folder, with a byte-order mark in its manifest, installs", async () => {
  await install(
    zipSync({
      tool: {
        "package.json": Uint8Array.of(0xef, 0xbb, 0xbf, ...manifest()),
        dist: { "extension.js": strToU8("code") },
      },
    }),
  );
  expect(readFileSync(join(store.list()[0].folder, "dist/extension.js"), "utf8")).toBe("code");
});

test("a project folder installs without its sources, and not with a link", async () => {
  const project = join(folder, "project");
  for (const name of ["dist", "src"]) mkdirSync(join(project, name), { recursive: true });
  for (const name of ["dist/extension.js", "src/index.ts", "README.md"])
    writeFileSync(join(project, name), "");
  writeFileSync(join(project, "package.json"), manifest());
  await store.install(project);
  expect(readdirSync(store.list()[0].folder).sort()).toEqual(["README.md", "dist", "package.json"]);
  symlinkSync(folder, join(project, "dist/link"));
  await expect(store.install(project)).rejects.toThrow("dist/link is a link");
});

test("an install clears away what a killed one left", async () => {
  const left = join(store.folder, ".installing-abc");
  mkdirSync(join(left, "dist"), { recursive: true });
  utimesSync(left, 0, 0);
  await install(archive());
  expect(readdirSync(store.folder)).toEqual([expect.stringContaining(".tool@")]);
});
