import { problemOwner } from "../../sandbox/extension-frame";
import type { Extension } from "../../state/extensions";
import { useProblems } from "../../state/problems";

/** Without the extension's name, which each begins with. */
export function useExtensionProblems(extension: Extension): string[] {
  const problems = useProblems(({ byOwner }) => byOwner.get(problemOwner(extension))) ?? [];
  const messages = problems.map(({ message }) =>
    message.slice(`${extension.displayName}: `.length),
  );
  return extension.trouble ? [extension.trouble, ...messages] : messages;
}
