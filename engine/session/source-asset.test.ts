import { expect, test } from "vitest";

import { sourceAsset } from "./source-asset";

test("finds an attachment by its name, with or without a scheme", async () => {
  const source = {
    info: { attachments: [{ id: 7, name: "robot/part.stl", mediaType: "model/stl" }] },
    readAttachment: async (id) => Uint8Array.of(id),
  };
  const asset = { data: Uint8Array.of(7), mediaType: "model/stl" };
  expect(await sourceAsset(source, "robot/part.stl")).toEqual(asset);
  expect(await sourceAsset(source, "package://robot/part.stl")).toEqual(asset);
  expect(await sourceAsset(source, "part.stl")).toBeUndefined();
});

test("asks a live source for files, but never to reach the network", async () => {
  const source = { info: {}, fetchAsset: (uri) => Promise.reject(new Error(`lacks ${uri}`)) };
  await expect(sourceAsset(source, "package://a-b/c.stl")).rejects.toThrow(
    "lacks package://a-b/c.stl",
  );
  expect(await sourceAsset(source, "https://example.com/c.stl")).toBeUndefined();
});
