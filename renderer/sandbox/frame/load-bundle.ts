import { getField } from "../../../engine/util/values";
import type { ExtensionContext } from "../../../extensions-sdk/api";

type Activate = (context: ExtensionContext) => unknown;

/** Bundles import these for their types only. */
const API_PACKAGES = /^(studio|@foxglove\/(studio|extension)|@lichtblick\/suite)$/;
const USES_HOST_REACT = /\brequire\(\\?["']react/;

/** Evaluates a CommonJS bundle and gives its `activate`. */
export async function loadBundle(main: string, warn: (message: string) => void): Promise<Activate> {
  const url = new URL(main.split("/").map(encodeURIComponent).join("/"), location.href).href;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`its bundle, ${main}, is missing`);
  const code = await response.text();
  const hostModules = USES_HOST_REACT.test(code)
    ? (await import("./host-react")).modules
    : undefined;

  function require(name: string): unknown {
    if (API_PACKAGES.test(name)) return {};
    if (!hostModules?.has(name)) warn(`It needs the package "${name}", which is not in its bundle`);
    return hostModules?.get(name);
  }

  const module = { exports: {} as unknown };
  // The wrapper adds no line, so source maps fit. The newline ends a trailing source-map comment.
  const wrapped = `(function (module, exports, require) {${code}\n})\n//# sourceURL=${url}`;
  const evaluate = globalThis.eval(wrapped) as (...args: unknown[]) => void;
  evaluate.call(module.exports, module, module.exports, require);

  const activate = [module.exports, getField(module.exports, "default")]
    .map((exported) => (exported as { activate?: unknown } | undefined)?.activate)
    .find((candidate) => typeof candidate === "function");
  if (!activate) throw new Error("its bundle exports no activate function");
  return activate as Activate;
}
