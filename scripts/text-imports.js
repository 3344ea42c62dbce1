import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/**
 * TypeScript's declarations of the language itself, with those that they refer to, as one text.
 * @param {string} name Such as `es2022`.
 */
export function typescriptLibrary(name, seen = new Set()) {
  if (seen.has(name)) return "";
  seen.add(name);
  const text = readFileSync(require.resolve(`typescript/lib/lib.${name}.d.ts`), "utf8");
  const references = [...text.matchAll(/^\/\/\/ <reference lib="(.*)"/gm)];
  /** @type {string[]} */
  const others = references.map(([, other = ""]) => typescriptLibrary(other, seen));
  return [...others, text.replace(/^\/\/\/.*|\/\*[^]*?\*\//gm, "")].join("");
}

/**
 * Lets source import a file's text as `./file?raw`, as Vitest does, and the above as
 * `typescript-library:<name>`.
 * @type {import("esbuild").Plugin}
 */
export const textImports = {
  name: "text-imports",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path, suffix }) =>
      suffix === "?raw" ? { contents: readFileSync(path), loader: "text" } : undefined,
    );
    build.onResolve({ filter: /^typescript-library:/ }, ({ path }) => ({
      namespace: "typescript-library",
      path: path.slice(path.indexOf(":") + 1),
    }));
    build.onLoad({ filter: /./, namespace: "typescript-library" }, ({ path }) => ({
      contents: typescriptLibrary(path),
      loader: "text",
    }));
  },
};
