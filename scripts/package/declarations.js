import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

import ts from "typescript";

import { DECLARATIONS, ROOT } from "../setup/checkout.js";

const ENTRIES = [
  "extensions-sdk/api/index.ts",
  "extensions-sdk/test-host/index.ts",
  "telemetry/index.ts",
];
/**
 * This package is TypeScript source that only a bundler's module resolution can read, so the
 * declarations carry a compiled copy, which Node projects can read too.
 */
export const PANEL_API = "@foxglove/extension";
const PANEL_API_COPY = join(DECLARATIONS, "panel-api");

/** Writes the types of what the package exports. */
export function writeDeclarations() {
  const config = ts.readJsonConfigFile(join(ROOT, "tsconfig.json"), (it) => ts.sys.readFile(it));
  const { options } = ts.parseJsonSourceFileConfigFileContent(config, ts.sys, ROOT);
  const program = ts.createProgram(
    ENTRIES.map((entry) => join(ROOT, entry)),
    {
      ...options,
      noEmit: false,
      incremental: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: ROOT,
      outDir: DECLARATIONS,
    },
  );
  const { diagnostics } = program.emit(undefined, (path, text) => {
    const copy = relative(dirname(path), PANEL_API_COPY).replaceAll("\\", "/");
    write(path, text.replaceAll(`"${PANEL_API}"`, `"./${copy}"`));
  });
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  copyPanelApi();
  // The bundles are CommonJS, where imports need no suffix.
  writeFileSync(join(DECLARATIONS, "package.json"), '{ "type": "commonjs" }\n');
}

function copyPanelApi() {
  const sources = join(ROOT, "node_modules", PANEL_API, "src");
  for (const name of readdirSync(sources)) {
    const { outputText } = ts.transpileDeclaration(readFileSync(join(sources, name), "utf8"), {});
    write(join(PANEL_API_COPY, name.replace(/ts$/, "d.ts")), outputText);
  }
}

/**
 * @param {string} path
 * @param {string} text
 */
function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
