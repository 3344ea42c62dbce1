import { topicOfPath } from "../../engine/paths/parse";
import type { RenderState, SettingsTreeField } from "../../extensions-sdk/api";

/** The setting that picks a converter for a path's topic; `undefined` where there is no choice. */
export function convertToField(
  topics: RenderState["topics"],
  path: string,
  value: string | undefined,
): SettingsTreeField | undefined {
  const topic = topics?.find(({ name }) => name === topicOfPath(path));
  if (!topic?.convertibleTo && value === undefined) return undefined;
  const conversions = (topic?.convertibleTo ?? []).map((name) => ({ label: name, value: name }));
  return {
    label: "Convert to",
    input: "select",
    value,
    options: [{ label: "As recorded", value: undefined }, ...conversions],
  };
}
