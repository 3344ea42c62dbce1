import { useState } from "react";

import type { TypedPath } from "../../../engine/paths/suggest";
import type { RenderState } from "../../../extensions-sdk/api";
import { PathInput } from "../../ui/PathInput";

interface AddSeriesProps extends Pick<RenderState, "topicTypes" | "variables"> {
  readonly accept: (candidate: TypedPath) => boolean;
  readonly onAdd: (path: string) => void;
}

export function AddSeries({ topicTypes, variables, accept, onAdd }: AddSeriesProps) {
  const [typed, setTyped] = useState("");
  return (
    <PathInput
      {...{ topicTypes, variables, accept }}
      aria-label="Add a series"
      placeholder="Add a series: /topic.field"
      aria-invalid={false}
      value={typed}
      onChange={setTyped}
      onCommit={(path) => {
        if (path.trim()) onAdd(path.trim());
        setTyped("");
      }}
    />
  );
}
