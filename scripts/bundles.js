import { rmSync } from "node:fs";
import { join } from "node:path";

import { build } from "esbuild";

/** @typedef {import("esbuild").BuildOptions} BuildOptions */

/** @type {BuildOptions} */
const NODE = {
  platform: "node",
  target: "node20",
  outExtension: { ".js": ".cjs" },
  // The decompressors look for their wasm beside the bundle, under its own name.
  assetNames: "[name]",
};

/** @type {BuildOptions[]} */
const BUNDLES = [
  {
    ...NODE,
    entryPoints: { index: "cli/index.ts", "check-worker": "cli/check/worker.ts" },
    outdir: "dist/cli",
  },
];

/** @param {string} root */
export async function buildAll(root) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  await Promise.all(
    BUNDLES.map((bundle) =>
      build({
        absWorkingDir: root,
        bundle: true,
        sourcemap: "linked",
        logLevel: "warning",
        loader: { ".wasm": "file", ".woff2": "file", ".svg": "file" },
        ...bundle,
      }),
    ),
  );
}
