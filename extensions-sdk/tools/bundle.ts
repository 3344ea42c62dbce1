import { existsSync } from "node:fs";
import { join } from "node:path";

import type { BuildOptions, BuildResult } from "esbuild";

const ENTRIES = ["src/index.ts", "src/index.tsx", "src/index.js", "src/index.jsx"];
/** Inlined, so that the bundle also works in viewers that serve nothing else of an extension. */
const INLINED = ["png", "jpg", "jpeg", "gif", "webp", "svg", "wasm", "woff", "woff2", "ttf", "glb"];

export interface BundleSetup {
  readonly project: string;
  /** Where to find packages that the project has not installed, such as React. */
  readonly fallbackPackages: string;
  readonly isDevelopment: boolean;
}

/** How to build a project in memory. Throws where it has no entry. */
export function bundleOptions({ project, fallbackPackages, isDevelopment }: BundleSetup) {
  const entry = ENTRIES.find((path) => existsSync(join(project, path)));
  if (!entry) throw new Error(`it has no ${ENTRIES[0]!}`);
  return {
    absWorkingDir: project,
    entryPoints: { extension: entry },
    outdir: "dist",
    write: false,
    bundle: true,
    format: "cjs",
    platform: "browser",
    target: "es2022",
    jsx: "automatic",
    minify: !isDevelopment,
    sourcemap: isDevelopment && "inline",
    define: { "process.env.NODE_ENV": isDevelopment ? '"development"' : '"production"' },
    loader: Object.fromEntries(INLINED.map((suffix) => [`.${suffix}`, "dataurl"] as const)),
    external: ["@foxglove/extension"],
    nodePaths: [fallbackPackages],
    logLevel: "silent",
  } satisfies BuildOptions;
}

/** One script, which adds the project's CSS to the page as it loads. */
export function joinOutputs({ outputFiles = [] }: BuildResult): Uint8Array {
  const textOf = (suffix: string) =>
    outputFiles.find(({ path }) => path.endsWith(suffix))?.text ?? "";
  const css = textOf(".css");
  // On the first line, so that the source map's lines stay right.
  const addStyle = `document.head.appendChild(document.createElement("style")).textContent = ${JSON.stringify(css)};`;
  return new TextEncoder().encode((css ? addStyle : "") + textOf(".js"));
}

/** The first error of a failed build, on one line. */
export function describeFailure({ errors: [error] }: Pick<BuildResult, "errors">): string {
  const at = error?.location;
  return `${at ? `${at.file}:${at.line}:${at.column + 1}: ` : ""}${error?.text ?? "the build failed"}`;
}
