import { builtinModules } from "node:module";

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import typescript from "typescript-eslint";

const TESTS = ["**/*.test.{ts,tsx}", "**/testing/**", "test/**"];
const EXTENSIONS = [".ts", ".tsx", ".js"];

/** What each folder may import besides itself and packages. */
const MAY_IMPORT = {
  engine: ["extensions-sdk/api"],
  "extensions-sdk": ["engine", "renderer/panel-host/runtime"],
  local: ["engine"],
  cli: ["engine", "local", "extensions-sdk", "scripts/setup", "telemetry"],
  telemetry: ["engine", "local", "preload/bridge.ts"],
  main: ["engine", "local", "preload/bridge.ts"],
  preload: [],
  renderer: ["engine", "extensions-sdk/api", "preload/bridge.ts"],
};
const FOLDERS = [...Object.keys(MAY_IMPORT), "bench", "scripts", "test"];

const folderZones = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  target: folder,
  from: ".",
  except: [folder, "node_modules", "package.json", ...allowed],
  message: `${folder} may import only: ${allowed.join(", ") || "packages"}.`,
}));

/** A built-in panel gets no more of the app than an extension could bundle for itself. */
const panelZones = [
  { target: "renderer/panels", from: "renderer", except: ["panels", "ui"] },
  { target: "renderer/panels", from: ["engine/playback", "engine/formats", "preload"] },
  { target: "renderer/ui", from: "renderer", except: ["ui"] },
  { target: "renderer/panel-host/runtime", from: "renderer", except: ["panel-host/runtime"] },
];

export default defineConfig(
  { ignores: ["**/dist", "release", "test/fixtures", "test-results"] },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  {
    languageOptions: {
      globals: { ...globals.node, ...globals.browser },
      parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname },
    },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": EXTENSIONS,
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createNodeResolver({ extensions: [...EXTENSIONS, ".json"] })],
    },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      // Indexing is checked (`noUncheckedIndexedAccess`); `!` marks an index known to be in range.
      "@typescript-eslint/no-non-null-assertion": "off",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unnecessary-condition": [
        "error",
        { allowConstantLoopConditions: true },
      ],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
    },
  },
  // A CommonJS file has no other way to import.
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: FOLDERS.map((folder) => `${folder}/**`),
    // The example imports the built package, as a user's program does.
    ignores: [...TESTS, "telemetry/examples/**"],
    rules: {
      "import-x/no-restricted-paths": ["error", { zones: [...folderZones, ...panelZones] }],
    },
  },
  {
    files: ["engine/**", "renderer/**"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        { paths: ["electron", ...builtinModules], patterns: ["node:*"] },
      ],
    },
  },
  {
    files: ["local/**", "cli/**", "telemetry/**"],
    rules: { "no-restricted-imports": ["error", { paths: ["electron"] }] },
  },
  {
    files: ["engine/**"],
    ignores: TESTS,
    rules: { "no-restricted-globals": ["error", "window", "document", "process", "Buffer"] },
  },
  {
    files: ["renderer/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  {
    // A host has to implement the members that Foxglove's API has deprecated.
    files: ["renderer/panel-host/**", "renderer/sandbox/frame/**", "extensions-sdk/test-host/**"],
    rules: { "@typescript-eslint/no-deprecated": "off" },
  },
  { files: [...TESTS, "*.config.js"], extends: [typescript.configs.disableTypeChecked] },
);
