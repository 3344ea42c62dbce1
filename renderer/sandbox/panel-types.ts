import type { Extension } from "../state/extensions";

/** The type that new panels get: the one that Foxglove and Lichtblick both read. */
export function extensionPanelType({ displayName }: Extension, panelName: string): string {
  // A layout takes the text before the first "!" for the type.
  return `${displayName}.${panelName}`.replaceAll("!", "");
}

/** Layouts name an extension in several ways. None needs it to have been activated. */
export function findExtensionPanel(
  extensions: readonly Extension[],
  type: string,
): { extension: Extension; name: string } | undefined {
  const candidates = extensions.flatMap((extension) => {
    const { displayName, name, publisher, id, registrations } = extension;
    const bareName = name.replace(/^@.*\//, "");
    const prefixes = [displayName, name, bareName, `org:${publisher}:${name}`, id];
    return prefixes
      .map((prefix) => `${prefix.replaceAll("!", "")}.`)
      .filter((prefix) => type.toLowerCase().startsWith(prefix.toLowerCase()))
      .map((prefix) => {
        const rest = type.slice(prefix.length);
        const registered = registrations?.panels.find(
          (panel) => panel.replaceAll("!", "") === rest,
        );
        return { extension, name: registered ?? rest, isRegistered: registered !== undefined };
      });
  });
  return candidates.find(({ isRegistered }) => isRegistered) ?? candidates[0];
}
