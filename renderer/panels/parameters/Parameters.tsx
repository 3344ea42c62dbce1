import { SlidersHorizontal } from "lucide-react";
import { useMemo, useState } from "react";

import { messageOf } from "../../../engine/problem";
import { matchesWords } from "../../../engine/util/text";
import type { ParameterValue } from "../../../extensions-sdk/api";
import { EmptyState } from "../../ui/EmptyState";
import { SearchInput, Switch } from "../../ui/inputs";
import { PanelToolbar } from "../../ui/PanelToolbar";
import { reactPanel, useRenderState, type PanelProps } from "../../ui/react-panel";
import { VirtualList } from "../../ui/VirtualList";
import styles from "./Parameters.module.css";
import { fromText, kindOf, toText } from "./values";

const ROW_HEIGHT = 28;

interface RowProps {
  readonly name: string;
  readonly value: unknown;
  /** Absent where the value cannot be changed. */
  readonly onSet: ((value: unknown) => void) | undefined;
}

/** Shows what the robot has, except while it is being edited. Only Enter sends a change. */
function Row({ name, value, onSet }: RowProps) {
  const [draft, setDraft] = useState<string>();
  const text = toText(value);

  function commit(input: HTMLInputElement): void {
    try {
      if (draft !== undefined) onSet?.(fromText(draft, value));
      setDraft(undefined);
    } catch (error) {
      input.setCustomValidity(messageOf(error));
      input.reportValidity();
    }
  }

  function edit(input: HTMLInputElement, next: string | undefined): void {
    input.setCustomValidity("");
    setDraft(next);
  }

  return (
    <div className={styles.row} role="listitem">
      <span title={name}>{name}</span>
      {typeof value === "boolean" ? (
        <Switch aria-label={name} value={value} disabled={!onSet} onChange={(on) => onSet?.(on)} />
      ) : (
        <input
          className={styles.value}
          aria-label={name}
          data-kind={kindOf(value)}
          // A field of one line would lose the line breaks.
          readOnly={!onSet || text.includes("\n")}
          spellCheck={false}
          value={draft ?? text}
          onChange={({ target }) => edit(target, target.value)}
          onBlur={({ target }) => edit(target, undefined)}
          onKeyDown={({ key, currentTarget }) => {
            if (key === "Enter") commit(currentTarget);
            if (key === "Escape") edit(currentTarget, undefined);
          }}
        />
      )}
      <small>{draft === undefined ? kindOf(value) : "Enter sets"}</small>
    </div>
  );
}

function Parameters({ context }: PanelProps) {
  const { parameters, connection } = useRenderState(context, ["parameters", "connection"]);
  const [query, setQuery] = useState("");
  const names = useMemo(
    () => [...(parameters?.keys() ?? [])].filter(matchesWords(query)).sort(),
    [parameters, query],
  );
  if (!parameters?.size) {
    return (
      <EmptyState icon={SlidersHorizontal} title="No parameters">
        {connection ? "The robot has given none." : "Connect to a robot, or open a ULog."}
      </EmptyState>
    );
  }
  const setter = (name: string) =>
    connection === "connected"
      ? (value: unknown) => context.setParameter(name, value as ParameterValue)
      : undefined;
  return (
    <>
      <PanelToolbar>
        <SearchInput label="Search parameters" value={query} onChange={setQuery} />
      </PanelToolbar>
      {names.length === 0 ? (
        <EmptyState title="Nothing matches" />
      ) : (
        <VirtualList
          count={names.length}
          rowHeight={ROW_HEIGHT}
          role="list"
          aria-label="Parameters"
        >
          {(index) => {
            const name = names[index]!;
            return <Row key={name} name={name} value={parameters.get(name)} onSet={setter(name)} />;
          }}
        </VirtualList>
      )}
    </>
  );
}

export const initPanel = reactPanel(Parameters);
