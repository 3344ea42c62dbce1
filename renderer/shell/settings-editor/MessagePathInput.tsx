import { useMemo } from "react";

import { topicOfPath } from "../../../engine/paths/parse";
import type { TypedPath } from "../../../engine/paths/suggest";
import { typeName } from "../../../engine/value-type";
import type { SettingsTreeField } from "../../../extensions-sdk/api";
import { useLayouts } from "../../state/layouts";
import { useSource } from "../../state/source";
import type { ComboboxProps } from "../../ui/Combobox";
import { PathInput } from "../../ui/PathInput";

interface MessagePathInputProps extends Omit<ComboboxProps, "suggest" | "value" | "accept"> {
  readonly field: SettingsTreeField & { input: "messagepath" };
}

/** The names by which `validTypes` can ask for a path. */
function namesOf({ type }: TypedPath): string[] {
  const name = typeName(type);
  if (type.kind === "array") return [name, "array"];
  if (type.kind !== "struct") return [name, "primitive"];
  return name === "time" ? [name, "any-timestamp"] : [name, "message"];
}

export function MessagePathInput({
  field: { value = "", validTypes, validTopics },
  ...rest
}: MessagePathInputProps) {
  const topics = useSource((state) => state.summary?.topics);
  const variables = useLayouts(({ current }) => current.layout.globalVariables);
  const topicTypes = useMemo(
    () => new Map(topics?.flatMap(({ name, type }) => (type ? [[name, type]] : []))),
    [topics],
  );
  const accept = (candidate: TypedPath) =>
    (!validTypes?.length || namesOf(candidate).some((name) => validTypes.includes(name))) &&
    (validTopics?.includes(topicOfPath(candidate.path) ?? "") ?? true);
  return (
    <PathInput
      {...rest}
      value={value}
      topicTypes={topicTypes}
      variables={new Map(Object.entries(variables))}
      accept={accept}
    />
  );
}
