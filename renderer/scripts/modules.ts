export const MODULE_NAMES = [
  "@foxglove/schemas",
  "./types",
  "./time",
  "./vectors",
  "./quaternions",
  "./pointClouds",
  "./readers",
  "./markers",
] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

/** What an import names; `undefined` where a script may not have it. */
export function moduleName(specifier: string): ModuleName | undefined {
  const bare = specifier
    .replace(/\.ts$/, "")
    .replace(/^@foxglove\/schemas\/.*/, "@foxglove/schemas");
  return MODULE_NAMES.find((name) => name === bare);
}
