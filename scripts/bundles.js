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

/** @type {BuildOptions} */
const BROWSER = {
  platform: "browser",
  target: "chrome130",
  format: "esm",
  splitting: true,
  minify: true,
  define: { "process.env.NODE_ENV": '"production"' },
  // The wasm libraries name these in branches that only Node takes.
  external: ["fs", "path", "node:*"],
};

/** @type {BuildOptions[]} */
const BUNDLES = [
  {
    ...NODE,
    entryPoints: { index: "cli/index.ts", "check-worker": "cli/check/worker.ts" },
    outdir: "dist/cli",
  },
  {
    ...NODE,
    entryPoints: ["main/index.ts", "main/ros1-process.ts"],
    outdir: "dist/main",
    external: ["electron"],
  },
  { ...NODE, entryPoints: ["preload/index.ts"], outdir: "dist/preload", external: ["electron"] },
  {
    ...BROWSER,
    entryPoints: ["renderer/index.tsx", "renderer/index.html"],
    outdir: "dist/renderer",
  },
  {
    ...BROWSER,
    entryPoints: {
      "engine-worker": "renderer/engine/worker.ts",
      "draco-worker": "renderer/panels/scene/draco/worker.ts",
      "picture-worker": "renderer/panels/scene/pictures/worker.ts",
    },
    outdir: "dist/renderer",
    // The wasm libraries recognise only a classic worker.
    format: "iife",
    splitting: false,
    publicPath: "/",
    inject: ["scripts/buffer-shim.js"],
  },
  {
    ...BROWSER,
    entryPoints: { frame: "renderer/sandbox/frame/index.ts" },
    outdir: "dist/frame",
    alias: { react: "react-18", "react-dom": "react-dom-18" },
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
        loader: { ".wasm": "file", ".woff2": "file", ".html": "copy" },
        ...bundle,
      }),
    ),
  );
}
