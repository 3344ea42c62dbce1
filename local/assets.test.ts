import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

import { afterAll, expect, test } from "vitest";

import { LocalAssets } from "./assets";

const root = mkdtempSync(join(tmpdir(), "assets-"));
afterAll(() => rmSync(root, { recursive: true }));
const FILES = {
  "ws/src/checkout/package.xml": "<package><name>my-robot</name></package>",
  "ws/src/checkout/a b.stl": "mesh",
  "ws/src/arm/arm/link.stl": "link",
  "ws-private/secret": "secret",
};
for (const [path, content] of Object.entries(FILES)) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}
symlinkSync(join(root, "ws-private/secret"), join(root, "ws/src/checkout/link"));
const assets = new LocalAssets(join(root, "home"), { ROS_PACKAGE_PATH: join(root, "ws") });
const read = async (uri) => new TextDecoder().decode(await assets.read(uri));

test("finds a package by its manifest or its folder", async () => {
  expect(await read("package://my-robot/a%20b.stl")).toBe("mesh");
  expect(await read("package://arm/link.stl")).toBe("link");
  await expect(read("package://other/a.stl")).rejects.toThrow('no package folder holds "other"');
});

test.each([
  "package://my-robot/../../../ws-private/secret",
  "package://my-robot/%2e%2e/%2e%2e/%2e%2e/ws-private/secret",
  "package://my-robot/link",
  "file://ROOT/ws-private/secret",
  "file://ROOT/ws-private/absent",
])("refuses %s", async (uri) => {
  await expect(read(uri.replace("ROOT", root))).rejects.toThrow("outside the chosen");
});

test("reads a chosen file until it is forgotten", async () => {
  const path = join(root, "ws-private/secret");
  assets.allow(path);
  expect(await read(`file://${path}`)).toBe("secret");
  assets.forget();
  await expect(read(`file://${path}`)).rejects.toThrow("outside the chosen");
});
