import type { Variables } from "../../engine/paths/bind";
import {
  checkPath,
  suggestPaths,
  type TopicTypes,
  type TypedPath,
} from "../../engine/paths/suggest";
import { Combobox, type ComboboxProps } from "./Combobox";
import { EMPTY_MAP } from "./empty-map";

interface PathInputProps extends Omit<ComboboxProps, "suggest" | "accept"> {
  readonly topicTypes: TopicTypes | undefined;
  readonly variables: Variables | undefined;
  /** Which paths are worth suggesting. */
  readonly accept?: (candidate: TypedPath) => boolean;
}

/** A message path, with autocomplete. */
export function PathInput(props: PathInputProps) {
  const { topicTypes = EMPTY_MAP, variables = EMPTY_MAP, accept = () => true, ...rest } = props;
  // A number is no path, but a plot takes it as a reference line.
  const canCheck = Number.isNaN(Number(rest.value)) && topicTypes.size > 0;
  const verdict = canCheck ? checkPath(rest.value, topicTypes, variables) : undefined;
  const fault = typeof verdict === "string" ? verdict : undefined;
  return (
    <Combobox
      placeholder="/topic.field"
      title={fault ?? rest.value}
      aria-invalid={fault !== undefined}
      suggest={(text) => suggestPaths(text, topicTypes, variables, accept)}
      {...rest}
    />
  );
}
