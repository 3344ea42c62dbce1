import type { KeyPress } from "../sandbox/protocol";

export interface Command {
  readonly id: string;
  readonly title: string;
  /** Such as `Mod+Shift+Z`, where `Mod` is Cmd on macOS and Ctrl elsewhere. */
  readonly shortcut?: string;
  isEnabled?(): boolean;
  run(): unknown;
}

const IS_MAC = navigator.userAgent.includes("Macintosh");

export function matchesShortcut(shortcut: string, press: KeyPress): boolean {
  const parts = shortcut.split("+");
  const key = parts.at(-1) === "Space" ? " " : parts.at(-1)!;
  // Which symbols need Shift depends on the keyboard.
  const isSymbol = /^[^\w ]$/.test(key);
  return (
    press.key.toLowerCase() === key.toLowerCase() &&
    (IS_MAC ? press.metaKey : press.ctrlKey) === parts.includes("Mod") &&
    press.altKey === parts.includes("Alt") &&
    (isSymbol || press.shiftKey === parts.includes("Shift"))
  );
}

export function formatShortcut(shortcut: string | undefined): string | undefined {
  return shortcut
    ?.replace("Mod", IS_MAC ? "Cmd" : "Ctrl")
    .replace("ArrowLeft", "←")
    .replace("ArrowRight", "→");
}
