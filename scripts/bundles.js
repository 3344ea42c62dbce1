import { buildBundles } from "./cached-build.js";
import { textImports } from "./text-imports.js";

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

/** @type {BuildOptions} */
const WORKER = {
  ...BROWSER,
  outdir: "dist/renderer",
  // The wasm libraries recognise only a classic worker.
  format: "iife",
  splitting: false,
  publicPath: "/",
  inject: ["scripts/buffer-shim.js"],
};

/** For others' code, whose source maps would take longer than the rest of the build. */
const LARGE = { sourcemap: false };

/** @type {BuildOptions[]} */
const BUNDLES = [
  {
    ...NODE,
    entryPoints: { index: "cli/index.ts", "check-worker": "cli/check/worker.ts" },
    outdir: "dist/cli",
    external: ["esbuild", "react"],
  },
  {
    ...NODE,
    entryPoints: ["main/index.ts", "main/socket-process.ts"],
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
    ...WORKER,
    entryPoints: {
      "first-worker": "renderer/engine/first-worker.ts",
      "engine-worker": "renderer/engine/worker.ts",
      "draco-worker": "renderer/panels/scene/draco/worker.ts",
      "picture-worker": "renderer/panels/scene/pictures/worker.ts",
    },
  },
  {
    ...BROWSER,
    entryPoints: { frame: "renderer/sandbox/frame/index.ts" },
    outdir: "dist/frame",
    alias: { react: "react-18", "react-dom": "react-dom-18" },
  },
  {
    ...NODE,
    entryPoints: {
      api: "extensions-sdk/api/index.ts",
      "test-host": "extensions-sdk/test-host/index.ts",
    },
    outdir: "dist/sdk",
  },
  {
    ...NODE,
    entryPoints: { index: "telemetry/index.ts", "record-worker": "telemetry/record/worker.ts" },
    outdir: "dist/telemetry",
  },
  { ...WORKER, entryPoints: { "script-runner": "renderer/scripts/runner/worker.ts" } },
  {
    ...LARGE,
    ...WORKER,
    entryPoints: { "script-compiler": "renderer/scripts/compiler/worker.ts" },
    inject: [],
    external: ["fs", "path", "os", "crypto", "inspector", "perf_hooks", "source-map-support"],
  },
  {
    ...LARGE,
    ...BROWSER,
    entryPoints: { editor: "renderer/editor/monaco-bundle.ts" },
    outdir: "dist/renderer/monaco",
    splitting: false,
  },
  {
    ...LARGE,
    ...WORKER,
    entryPoints: {
      "editor-worker": "monaco-editor/esm/vs/editor/editor.worker.js",
      "typescript-worker": "monaco-editor/esm/vs/language/typescript/ts.worker.js",
    },
    outdir: "dist/renderer/monaco",
    inject: [],
  },
];

/** @type {BuildOptions} */
const COMMON = {
  bundle: true,
  sourcemap: "linked",
  logLevel: "warning",
  loader: { ".wasm": "file", ".woff2": "file", ".ttf": "file", ".png": "dataurl", ".html": "copy" },
  plugins: [textImports],
};

/** @param {string} root */
export async function buildAll(root) {
  await buildBundles(
    root,
    BUNDLES.map((bundle) => ({ ...COMMON, ...bundle })),
  );
}
