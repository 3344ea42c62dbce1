import { fileURLToPath, pathToFileURL } from "node:url";

import { expect, test } from "vitest";

import { addressOfFile, fileOfAddress } from "./file-address";

test.each(["/robots/arm #2/arm.urdf", "/new?/100% größer.urdf", "/a+b@c/%23.urdf"])(
  "%s is the file that Node means by its address",
  (path) => {
    expect(fileOfAddress(pathToFileURL(path).href)).toBe(path);
    expect(fileURLToPath(addressOfFile(path))).toBe(path);
  },
);
